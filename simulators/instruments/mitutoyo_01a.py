"""Digimatic gauges behind a MUX-10 style interface, with a gauge on every channel."""

import re
from decimal import Decimal

from simulators.gauge import VirtualGauge, ended_by
from simulators.instruments.display import fitted, numbered


class Mitutoyo01A(VirtualGauge):
    request = ended_by(rb"\r")
    poll = re.compile(rb"[0-9]")
    channel_names = numbered(1, 9)

    def answer(self, request: re.Match[bytes]) -> bytes:
        self.channel = request[0].decode()
        return self.frame(self.sense())

    def obey(self, command: bytes) -> bytes:
        return b"1ITN-VIRTUAL\r" if command == b"V" else b""

    def frame(self, value: Decimal) -> bytes:
        return f"0{self.channel}A{fitted(value, 8)}\r".encode()

    def error_frame(self) -> bytes:
        return f"9{self.channel}1\r".encode()
