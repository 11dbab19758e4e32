"""The 13 nibbles of a Digimatic port, from a bridge that sends one nibble a byte."""

import re
from decimal import Decimal

from drivers.marks import Judgements
from station import Driver, Event

_HEAD = b"\x0f" * 4
_LENGTH = 13
_FRAME = re.compile(r"ffff([08])([0-9]{6})([0-5])([0-7])")
_JUDGEMENTS: Judgements = {"2": "high", "3": "in", "4": "low", "5": "high", "6": "in", "7": "low"}


class DigimaticRaw(Driver):
    """A Digimatic port behind a home-made bridge. A seven-digit display loses its first digit."""

    evidence = "maker's manual"
    filler = b""

    def frame_length(self, buffer: bytes) -> int | None:
        # Only the head has F in it, so any other F begins a new frame.
        if not _HEAD.startswith(buffer[:4]) or buffer[4:5] == _HEAD[:1]:
            return 1
        cut = buffer.find(_HEAD[:1], 4, _LENGTH)
        return cut if cut > 0 else _LENGTH if len(buffer) >= _LENGTH else None

    def decode(self, frame: bytes) -> list[Event]:
        match = _FRAME.fullmatch("".join(f"{nibble:x}" for nibble in frame))
        if match is None or max(frame) > 0x0F:
            return []
        sign, digits, decimals, mark = match.groups()
        value = Decimal(f"{'-' if sign == '8' else ''}{digits}").scaleb(-int(decimals))
        unit = "in" if mark in "1567" else "mm"
        return [Event.reading(value, unit, judgement=_JUDGEMENTS.get(mark))]
