"""A Sylvac gauge on a duplex Opto-RS cable."""

import re
from decimal import Decimal

from simulators.gauge import VirtualGauge, ended_by
from simulators.instruments.display import VERDICT_MARKS


class OptoRs(VirtualGauge):
    request = ended_by(rb"\r")
    poll = re.compile(rb"\?")

    def obey(self, command: bytes) -> bytes:
        replies = {
            b"UNI?": self.settings.unit.upper().encode(),
            b"ID?": b"SY203.1",
            b"BAT?": b"BAT1",
        }
        return replies.get(command, b"ERR1") + b"\r"

    def frame(self, value: Decimal) -> bytes:
        return f"{value:+08f}{VERDICT_MARKS[self.verdict(value)]}\r".encode()

    def error_frame(self) -> bytes:
        return b"ERR3\r"
