"""A Digimatic gauge behind a MUX-10 style interface. Every channel sees the same part."""

import re
from decimal import Decimal

from simulators.gauge import VirtualGauge


class Mitutoyo01A(VirtualGauge):
    request = re.compile(rb"([0-9])\r")
    _channel = "1"

    def answer(self, request: re.Match[bytes]) -> bytes:
        self._channel = request[1].decode()
        return self.frame(self.sense())

    def frame(self, value: Decimal) -> bytes:
        return f"0{self._channel}A{value:+09f}\r".encode()

    def error_frame(self) -> bytes:
        return f"9{self._channel}1\r".encode()
