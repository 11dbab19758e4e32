"""SCPI instruments that answer with a definite-length IEEE 488.2 block."""

import re
from typing import Literal

from drivers.binary import NumberType, size_of, unpack
from drivers.scpi import Scpi
from station import Event

_HEADER = re.compile(rb"#([1-9])([0-9]{0,9})")


class IeeeBlock(Scpi):
    """A SCPI instrument that returns its values, or a whole trace, as a binary block."""

    variants = ()

    type: NumberType = "float64"
    """How each value is stored."""
    byte_order: Literal["big", "little"] = "big"
    """Big is SCPI's NORMal order, little its SWAPped one."""

    def frame_length(self, buffer: bytes) -> int | None:
        # The payload may hold a newline and may lack a last one, so it is read by count.
        if payload := _payload(buffer):
            return payload.stop if len(buffer) >= payload.stop else None
        return super().frame_length(buffer)

    def decode(self, frame: bytes) -> list[Event]:
        payload = _payload(frame)
        if payload is None:
            return super().decode(frame)
        content = frame[payload]
        return [] if len(content) % size_of(self.type) else self.decode_block(content)

    def decode_block(self, content: bytes) -> list[Event]:
        """Decode a payload that holds a whole number of values."""
        return self.in_turns(unpack(self.type, content, big_endian=self.byte_order == "big"))


def _payload(buffer: bytes) -> slice | None:
    match = _HEADER.match(buffer)
    if match is None or len(match[2]) < (digits := int(match[1])):
        return None
    return slice(2 + digits, 2 + digits + int(match[2][:digits]))
