"""A Heidenhain ND 1100 readout that shows an angle in degrees, minutes and seconds."""

from decimal import Decimal

from simulators.gauge import ARC_SECOND, VirtualGauge
from simulators.instruments.display import dotted_angle, sign


class HeidenhainNd1100(VirtualGauge):
    channel_names = ("<1", "<2", "<3", "<4")

    @property
    def step(self) -> Decimal:
        return ARC_SECOND

    def frame(self, value: Decimal) -> bytes:
        return b"".join(
            _line(label, f"{sign(angle, ' ')}{dotted_angle(abs(angle)):>9}")
            for label, angle in self.beside(value, self.connected).items()
        )

    def error_frame(self) -> bytes:
        return _line(self.channel, "-" * 10)


def _line(label: str, shown: str) -> bytes:
    return f"{label} {shown}     \r".encode()
