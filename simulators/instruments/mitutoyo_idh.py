"""Mitutoyo ID-H indicators, each answering to its own two-digit ID."""

import re
from decimal import Decimal

from simulators.gauge import Mode, PeakGauge, ended_by
from simulators.instruments.display import fitted, numbered

_MODES: dict[str, Mode] = {"N": "current", "X": "max", "M": "min", "W": "range"}
_LETTERS = {mode: letter for letter, mode in _MODES.items()}
_COMMAND = re.compile(r"(C[NXMWLR]|CP(?=..,[+-][0-9]+\.[0-9]+$)|D[A-Z])([0-9]{2})(?:,(.{1,10}))?")


class MitutoyoIdh(PeakGauge):
    request = ended_by(rb"\r\n")
    poll = re.compile(rb"GA([0-9]{2})")
    channel_names = numbered(0, 99, digits=2)

    def answer(self, request: re.Match[bytes]) -> bytes:
        return self.frame(self.sense()) if self.select(request[1].decode()) else b""

    def obey(self, command: bytes) -> bytes:
        parts = _COMMAND.fullmatch(command.decode("latin-1"))
        if not parts or not self.select(parts[2]):
            return b""
        kind, letter = parts[1][0], parts[1][1]
        if kind == "C":
            self._control(letter, parts[3])
        return f"{kind}H{self.channel}\r\n".encode()

    def frame(self, value: Decimal) -> bytes:
        return self._line(fitted(value, 9))

    def error_frame(self) -> bytes:
        return self._line("-" * 10)

    def _control(self, letter: str, argument: str) -> None:
        if letter in _MODES:
            self.modes[self.channel] = _MODES[letter]
        elif letter == "L":
            self.restart_peaks()
        else:
            self.preset(float(argument) if letter == "P" else 0)

    def _line(self, shown: str) -> bytes:
        return f"G{_LETTERS[self.modes[self.channel]]}{self.channel},{shown}\r\n".encode()
