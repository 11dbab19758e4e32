"""An Opto-RS cable as a pyserial URL, `optocable://simplex`, since a pty has no DTR or RTS."""

import time

from serial.urlhandler import protocol_loop

VALUE = b"+012.700\r"
SHORTEST_PULSE_SECONDS = 0.11


class Serial(protocol_loop.Serial):
    _dropped = None

    def from_url(self, url):
        self._simplex = url.endswith("simplex")

    def write(self, request):
        if not self._simplex and request == b"?\r" and self.dtr and not self.rts:
            self._answer()
        return len(request)

    def _update_dtr_state(self):
        dropped, self._dropped = self._dropped, None if self.dtr else time.monotonic()
        long_enough = dropped and time.monotonic() - dropped >= SHORTEST_PULSE_SECONDS
        if self._simplex and self.rts and long_enough:
            self._answer()

    def _answer(self):
        if (self.baudrate, self.bytesize, self.parity, self.stopbits) == (4800, 7, "E", 2):
            super().write(VALUE)
