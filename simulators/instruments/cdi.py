"""A CDI indicator."""

import re
from decimal import Decimal

from simulators.gauge import VirtualGauge, ended_by
from simulators.instruments.display import fitted


class Cdi(VirtualGauge):
    request = ended_by(rb"\r")
    poll = re.compile(rb"R")
    _held: Decimal | None = None

    def sense(self, channel: str | None = None) -> Decimal:
        return super().sense(channel) if self._held is None else self._held

    def obey(self, command: bytes) -> bytes:
        if command == b"C":
            self.preset(0)
        elif command == b"H":
            self._held = self.sense() if self._held is None else None
        return b""

    def frame(self, value: Decimal) -> bytes:
        return self._line(fitted(value, 8, fill=" "))

    def error_frame(self) -> bytes:
        return self._line("-" * 9)

    def _line(self, shown: str) -> bytes:
        return f"{shown}, {'IN' if self.in_inches else 'MM'}\r\n".encode()
