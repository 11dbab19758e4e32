"""The Heidenhain ND 1100 readout. Only its degrees-minutes-seconds frame is known."""

import re

from drivers.marks import arc_seconds
from station import Driver, Event, LineSettings

_FRAME = re.compile(r"([!-~][ -~]) ([ -][ 0-9.]{9}) {5}\r")


class HeidenhainNd1100(Driver):
    """The Heidenhain ND 1100 readout on a dividing head."""

    evidence = "maker's manual"
    line = LineSettings(9600, "8N2")

    channel: str | None = None
    """The label that the axis is sent with, such as <1. Default: any."""

    def channel_name(self) -> str | None:
        return self.channel

    def decode(self, frame: bytes) -> list[Event]:
        match = _FRAME.fullmatch(frame.decode("latin-1"))
        if match is None or (seconds := arc_seconds(match[2])) is None:
            return []
        return [Event.reading(seconds, "arcsec", channel=match[1].strip())]
