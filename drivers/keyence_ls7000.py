"""Keyence LS-7000 optical micrometers. Line settings and out-of-range codes are not known."""

import re

from pydantic import Field

from drivers.marks import Judgements
from station import Driver, Event

_OUTPUT = r",([+-](?=[0-9.]{8}[,\r])[0-9]+\.[0-9]+)(?:,(HH|HI|GO|LO|LL))?"
_VALUES = re.compile(rf"M0{_OUTPUT}{_OUTPUT}\r|M[12]{_OUTPUT}\r")
_ERROR = re.compile(r"ER,[0-9A-Z]{2},([0-9]{2})\r")
# Other Keyence units send all nines in place of a value, so this one is not trusted with them.
_NINES = re.compile(r"[+-]9+\.9*[89]")
_JUDGEMENTS: Judgements = {"HH": "high", "HI": "high", "GO": "in", "LO": "low", "LL": "low"}
_ERRORS = {"00": "bad command", "01": "bad command", "88": "timeout"}


class KeyenceLs7000(Driver):
    """Keyence LS-7000 optical micrometers."""

    evidence = "maker's manual"

    channel: int = Field(1, ge=1, le=2)
    """The output."""

    def request(self) -> bytes:
        return b"M0,1\r"

    def channel_name(self) -> str:
        return str(self.channel)

    def decode(self, frame: bytes) -> list[Event]:
        text = frame.decode("latin-1")
        if match := _ERROR.fullmatch(text):
            return [Event.error(match[1], _ERRORS.get(match[1], "see the controller"))]
        if not _VALUES.fullmatch(text):
            return []
        channels = "12" if text[1] == "0" else text[1]
        return [
            Event.error("no-value", f"out of range ({value})", channel=channel)
            if _NINES.fullmatch(value)
            else Event.reading(value, channel=channel, judgement=_JUDGEMENTS.get(verdict))
            for channel, (value, verdict) in zip(channels, re.findall(_OUTPUT, text), strict=True)
        ]
