"""Mitutoyo's U-WAVE-R wireless receiver. That code 99 withdraws the last value is inferred."""

import re
from typing import Literal

from pydantic import Field

from station import Driver, Event, LineSettings

_VALUE = re.compile(r"DT1[0-9]{2}([0-9]{2})([+-](?=.{12}\r)[0-9]+\.[0-9]+)([MI0])\r")
_STATUS = re.compile(r"ST1[0-9F]{2}([0-9F]{2})[0-9A-F]{10}([0-9]{2})\r")
_INFORMATION = re.compile(r"([RT]I1[ -~]*)\r")
_UNITS = {"M": "mm", "I": "in"}
_NOTICES: dict[str, Literal["battery", "cancel"]] = {"00": "battery", "99": "cancel"}
_FAULTS = {"01": "gauge not answering", "03": "data lost", "04": "disconnected", "05": "no data"}
_MESSAGES = {
    "00": "battery low",
    "02": "unregistered transmitter",
    "50": "bad request",
    "51": "end of search",
    "99": "last value cancelled",
}


class MitutoyoUwave(Driver):
    """Mitutoyo gauges with a U-WAVE wireless transmitter."""

    evidence = "other programs"
    line = LineSettings(57600, "8N1")

    channel: int | None = Field(None, ge=0, le=99)
    """The transmitter's channel. Default: any, which suits a receiver with one transmitter."""

    def channel_name(self) -> str | None:
        return None if self.channel is None else f"{self.channel:02}"

    def decode(self, frame: bytes) -> list[Event]:
        text = frame.decode("latin-1")
        if match := _VALUE.fullmatch(text):
            return [Event.reading(match[2], _UNITS.get(match[3]), channel=match[1])]
        if match := _STATUS.fullmatch(text):
            channel, code = match.groups()
            if code in _FAULTS:
                return [Event.error(code, _FAULTS[code], channel=channel)]
            message, notice = _MESSAGES.get(code), _NOTICES.get(code)
            return [Event.status(code, message, channel=channel, notice=notice)]
        match = _INFORMATION.fullmatch(text)
        return [Event.status("id", match[1])] if match else []
