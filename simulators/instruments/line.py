"""An invented gauge that no driver knows, for trying a driver defined in the bench file."""

import re
from decimal import Decimal

from simulators.gauge import VirtualGauge, ended_by


class Line(VirtualGauge):
    request = ended_by(rb"\r")
    poll = re.compile(rb"SEND")

    def obey(self, command: bytes) -> bytes:
        if command == b"ZERO":
            self.preset(0)
        return b""

    def frame(self, value: Decimal) -> bytes:
        return f"VAL {value:+f} {'in' if self.in_inches else 'mm'}\r\n".encode()

    def error_frame(self) -> bytes:
        return b"FAULT 2\r\n"
