"""A Mitutoyo U-WAVE-R receiver in group 00, with a transmitter on every channel."""

from decimal import Decimal

from simulators.gauge import VirtualGauge
from simulators.instruments.display import fitted, numbered

_GROUP = "00"
_DEVICE = "0123456789"


class MitutoyoUwave(VirtualGauge):
    channel_names = numbered(1, 99, digits=2)

    def frame(self, value: Decimal) -> bytes:
        unit = "I" if self.in_inches else "M"
        return f"DT1{_GROUP}{self.channel}{fitted(value, 11)}{unit}\r".encode()

    def error_frame(self) -> bytes:
        return self._status("01", self.channel)

    def cancel_frame(self, channel: str | None = None) -> bytes:
        """Write the status that withdraws a channel's last value."""
        return self._status("99", channel)

    def battery_low_frame(self, channel: str | None = None) -> bytes:
        """Write the warning that a transmitter's battery is low."""
        return self._status("00", channel)

    def _status(self, code: str, channel: str | None) -> bytes:
        return f"ST1{_GROUP}{channel or self.channel}{_DEVICE}{code}\r".encode()
