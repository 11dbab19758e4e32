"""A Sylvac gauge on a duplex Opto-RS cable."""

import re
from decimal import Decimal

from simulators.gauge import VirtualGauge


class OptoRs(VirtualGauge):
    request = re.compile(rb"([^\r]*)\r")

    def answer(self, request: re.Match[bytes]) -> bytes:
        if request[1] == b"?":
            return self.frame(self.sense())
        if request[1] == b"UNI?":
            return self.settings.unit.upper().encode() + b"\r"
        return b"SY203.1\r" if request[1] == b"ID?" else b"ERR1\r"

    def frame(self, value: Decimal) -> bytes:
        return f"{value:+08f}\r".encode()

    def error_frame(self) -> bytes:
        return b"ERR3\r"
