"""A Heidenhain ND 287 readout, set to add one blank line after each value."""

import re
from decimal import Decimal

from simulators.gauge import VirtualGauge
from simulators.instruments.display import dotted_angle

_UNIT_MARKS = {"mm": " ", "in": '"', "deg": "G", "dms": "M"}


class HeidenhainNd28x(VirtualGauge):
    request = re.compile(rb"\x02")

    def frame(self, value: Decimal) -> bytes:
        return self._line(value, _UNIT_MARKS[self.settings.unit])

    def error_frame(self) -> bytes:
        return self._line(self.sense(), "?")

    def _line(self, value: Decimal, mark: str) -> bytes:
        digits = dotted_angle(abs(value)) if self.settings.unit == "dms" else f"{abs(value):f}"
        return f"{'-' if value < 0 else '+'}{digits:>10} {mark}  \r\n\n".encode()
