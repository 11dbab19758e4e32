"""A Mahr Millimar C 1240 in its M1240 protocol."""

import re
from decimal import Decimal

from simulators.gauge import VirtualGauge, ended_by


class MahrM1240(VirtualGauge):
    request = ended_by(rb"\r")
    poll = re.compile(rb"M")
    _in_micrometres = False

    def obey(self, command: bytes) -> bytes:
        if command == b"I":
            return b"I,MAHR,C1240\r"
        if command == b"Z":
            self.preset(0)
        elif command in (b"P86,1", b"P86,2", b"P86,3"):
            self.settings.unit = "in" if command == b"P86,2" else "mm"
            self._in_micrometres = command == b"P86,3"
        return b""

    def frame(self, value: Decimal) -> bytes:
        shown = f"{value * 1000: 08.1f}" if self._in_micrometres else f"{value: 08f}"
        return f"M1,{shown}\r".encode()

    def error_frame(self) -> bytes:
        # It is silent while a menu is open and during mastering.
        return b""
