"""A Digimatic gauge behind a bridge that sends each nibble as a byte."""

from decimal import Decimal

from simulators.gauge import VirtualGauge
from simulators.instruments.display import decimals

_HEAD = (0xF,) * 4
_MINUS = 8
_METRIC_CODES = {None: 0, "high": 2, "in": 3, "low": 4}
_INCH_CODES = {None: 1, "high": 5, "in": 6, "low": 7}


class DigimaticRaw(VirtualGauge):
    def frame(self, value: Decimal) -> bytes:
        places = min(decimals(value), 5)
        # A seventh digit is lost, as on the real port.
        digits = f"{abs(value):.{places}f}".replace(".", "").zfill(6)[-6:]
        unit = (_INCH_CODES if self.in_inches else _METRIC_CODES)[self.verdict(value)]
        return bytes([*_HEAD, _MINUS if value < 0 else 0, *map(int, digits), places, unit])

    def error_frame(self) -> bytes:
        return b""
