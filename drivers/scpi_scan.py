"""Scanning meters such as the 34970A, whose readings carry unit, time, channel and alarm."""

import re
from collections.abc import Sequence
from decimal import Decimal
from typing import Literal

from drivers.marks import Judgements
from drivers.scpi import DIGITS, Scpi
from station import Event

# The manual shows these readings without a plus sign.
_READING = re.compile(
    rf"([+-]?(?=[0-9]\.){DIGITS}) ([A-Za-z]+)(?:,[0-9.]+)+,([0-9]{{3,4}}),([012])"
)
_JUDGEMENTS: Judgements = {"1": "low", "2": "high"}


class ScpiScan(Scpi):
    """A scanning SCPI meter such as the 34970A or 34980A."""

    variants = ()

    channel: int = 0
    """The meter's own channel number, such as 101 or 1003. Default: the only one scanned."""
    time: Literal["relative", "absolute"] = "relative"
    """The meter's time format."""

    def channel_name(self) -> str | None:
        return str(self.channel) if self.channel else None

    def set_up_lines(self) -> Sequence[str]:
        # CONF switches these fields off, so they come last.
        fields = (f"FORM:READ:{field} ON" for field in ("UNIT", "TIME", "CHAN", "ALAR"))
        return ("*CLS", *self.setup, *fields)

    def decode_values(self, fields: list[str]) -> list[Event]:
        width = 4 if self.time == "relative" else 9
        groups = [fields[start : start + width] for start in range(0, len(fields), width)]
        matches = [_READING.fullmatch(",".join(group)) for group in groups]
        if len(fields) % width or not all(matches):
            return []
        return [self._reading(*match.groups()) for match in matches if match]

    def _reading(self, number: str, unit: str, channel: str, alarm: str) -> Event:
        if unit in ("F", "K"):
            return Event.error("unit", "set the meter to degrees Celsius", channel=channel)
        event = self.scaled(Decimal(number), channel)
        if event.kind == "reading":
            event.unit, event.judgement = "degC" if unit == "C" else None, _JUDGEMENTS.get(alarm)
        return event
