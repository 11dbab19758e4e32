"""Mitutoyo's MUX-10 frame: DMX-1, USB-ITN in serial mode, QM-Height and many interface boxes."""

import re

from pydantic import Field

from station import Command, Driver, Event

_VALUE = re.compile(r"0([0-9])A([+-](?=.{8}\r)[0-9]+\.[0-9]+)\r")
_ERROR = re.compile(r"9([0-9])([0-9])\r")
_IDENTITY = re.compile(r"1(?![0-9]?A[+-])(?=.*[A-Za-z]{2})([ -~]+)\r")
_ERRORS = {"1": "no data from the gauge", "2": "bad data from the gauge", "9": "system error"}


class Mitutoyo01A(Driver):
    """Mitutoyo micrometers, calipers and indicators through a MUX-10 style interface."""

    evidence = "maker's manual"

    channel: int = Field(1, ge=0, le=9)
    """The multiplexer's input."""

    def request(self) -> bytes:
        return b"%d\r" % self.channel

    def channel_name(self) -> str:
        return str(self.channel)

    def commands(self) -> dict[str, Command]:
        return {"identify": Command(b"V\r")}

    def decode(self, frame: bytes) -> list[Event]:
        text = frame.decode("latin-1")
        if match := _VALUE.fullmatch(text):
            return [Event.reading(match[2], channel=match[1])]
        if match := _ERROR.fullmatch(text):
            return [Event.error(match[2], _ERRORS.get(match[2], "unknown error"), channel=match[1])]
        if match := _IDENTITY.fullmatch(text):
            return [Event.status("id", match[1])]
        return []
