"""Modbus RTU. The defaults are those of one RS-485 adapter for dial indicators."""

import struct
from decimal import Decimal
from typing import Annotated, Literal

from pydantic import BeforeValidator, Field

from drivers.binary import NumberType, size_of, unpack
from station import Command, Driver, Event

_WRITE_REGISTER = 6
_EXCEPTION = 0x80
_EXCEPTIONS = {1: "no such function", 2: "no such register", 3: "bad value", 4: "device failure"}

# `--set` gives text, where registers are often written in hex.
_Number = BeforeValidator(
    lambda given: int(given, 16 if "x" in given else 10) if isinstance(given, str) else given
)
_Register = Annotated[int, _Number, Field(ge=0, le=0xFFFF)]


class ModbusRtu(Driver):
    """Any gauge or adapter that holds its value in Modbus registers."""

    evidence = "other programs"
    filler = b""
    fixed_decimals = False
    # Three and a half characters at 9600 baud.
    pause_seconds = 0.004

    address: int = Field(1, ge=1, le=247)
    """The device's address on the bus."""
    function: Annotated[Literal[3, 4], _Number] = 4
    """3 reads holding registers, 4 input registers."""
    first_register: _Register = Field(0x37, alias="register")
    """The value's first register, counted from 0."""
    type: NumberType = "int32"
    """How the value is stored."""
    word_order: Literal["high-first", "low-first"] = "high-first"
    """Which half of a long value comes first."""
    scale: Decimal = Decimal("0.001")
    """What one count is, in the entry's unit."""
    zero_register: _Register | None = None
    """A register that zeroes the gauge when 1 is written to it."""

    def request(self) -> bytes:
        return self._frame(self.function, self.first_register, size_of(self.type) // 2)

    def channel_name(self) -> str:
        return str(self.address)

    def commands(self) -> dict[str, Command]:
        if self.zero_register is None:
            return {}
        return {"zero": Command(self._frame(_WRITE_REGISTER, self.zero_register, 1))}

    def frame_length(self, buffer: bytes) -> int | None:
        if len(buffer) < 3:
            return None
        function = buffer[1]
        if not buffer[0] or function & ~_EXCEPTION not in (3, 4, _WRITE_REGISTER):
            return 1
        length = 5 if function & _EXCEPTION else 8 if function == _WRITE_REGISTER else 5 + buffer[2]
        return length if len(buffer) >= length else None

    def decode(self, frame: bytes) -> list[Event]:
        if len(frame) < 5 or frame[-2:] != _crc(frame[:-2]):
            return []
        if frame[0] != self.address:
            return [Event.status("other-address", channel=str(frame[0]))]
        if frame[1] & _EXCEPTION:
            return [Event.error(str(frame[2]), _EXCEPTIONS.get(frame[2], "Modbus exception"))]
        if frame[1] == _WRITE_REGISTER:
            return [Event.status("ack")]
        # Unless it was chosen, either reading function is taken: captures do not say which.
        foreign = "function" in self.model_fields_set and frame[1] != self.function
        return [] if foreign or frame[2] != size_of(self.type) else [self._value(frame[3:-2])]

    def _value(self, content: bytes) -> Event:
        words = [content[start : start + 2] for start in range(0, len(content), 2)]
        step = 1 if self.word_order == "high-first" else -1
        (number,) = unpack(self.type, b"".join(words[::step]))
        if number is None:
            return Event.error("no-value", "the register holds no number")
        return Event.reading(number * self.scale)

    def _frame(self, function: int, register: int, argument: int) -> bytes:
        body = struct.pack(">BBHH", self.address, function, register, argument)
        return body + _crc(body)


def _crc(body: bytes) -> bytes:
    remainder = 0xFFFF
    for byte in body:
        remainder ^= byte
        for _ in range(8):
            remainder = remainder >> 1 ^ (0xA001 if remainder & 1 else 0)
    return remainder.to_bytes(2, "little")
