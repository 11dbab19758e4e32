"""A Heidenhain ND 287 readout."""

import re
from decimal import Decimal

from pydantic import Field

from simulators.gauge import PeakGauge, PeakSettings
from simulators.instruments.display import VERDICT_MARKS, dotted_angle, sign

_UNIT_MARKS = {"mm": " ", "in": '"', "deg": "G", "dms": "M"}
_MODE_MARKS = {"current": " ", "min": "S", "max": "G", "range": "D"}
_ACKNOWLEDGED = re.compile(rb"\x1b(T[0-9]{4}|[FS]0000)\r")
_ACK, _NAK = b"\x06", b"\x15"


class Nd28xSettings(PeakSettings):
    blank_lines: int = Field(default=1, ge=0, le=99)
    """The blank lines after each value."""


class HeidenhainNd28x(PeakGauge):
    settings_type = Nd28xSettings
    settings: Nd28xSettings
    request = re.compile(rb"(\x02|\x1b[^\x02\x1b\r]*\r)")
    poll = re.compile(rb"\x02|\x1bA0([12])00\r")

    def answer(self, request: re.Match[bytes]) -> bytes:
        value = self.sense()
        if request[1] is None:
            return self.frame(value)
        digits = self._digits(value)
        return _remote(
            sign(value) + (digits if request[1] == b"1" else digits.replace(".", "").zfill(9))
        )

    def obey(self, command: bytes) -> bytes:
        if command == b"\x1bA0000\r":
            return _remote("ND-287")
        if command == b"\x1bA0900\r":
            return _remote(f"100000{self.in_inches:d}0000000")
        return _ACK if _ACKNOWLEDGED.fullmatch(command) else _NAK

    def frame(self, value: Decimal) -> bytes:
        return self._line(value, _UNIT_MARKS[self.settings.unit])

    def error_frame(self) -> bytes:
        return self._line(self.sense(), "?")

    def _digits(self, value: Decimal) -> str:
        return dotted_angle(abs(value)) if self.settings.unit == "dms" else f"{abs(value):f}"

    def _line(self, value: Decimal, unit: str) -> bytes:
        marks = (
            f"{unit}{VERDICT_MARKS[self.verdict(value)]:1}{_MODE_MARKS[self.modes[self.channel]]}"
        )
        line = f"{sign(value)}{self._digits(value):>10} {marks}\r\n"
        return line.encode() + b"\n" * self.settings.blank_lines


def _remote(text: str) -> bytes:
    return f"\x02{text}\r\n".encode()
