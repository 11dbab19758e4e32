"""The Opto-RS cable of Sylvac, Bowers, Käfer, TESA and Helios-Preisser gauges."""

import re
from typing import Literal

from drivers.marks import JUDGEMENTS
from station import Command, Driver, DtrPulse, Event, LineSettings

# The sign's place may hold a blank. A frame without that place has lost its head.
_VALUE = re.compile(r"([+\- ][0-9]{0,5}\.[0-9]{1,7}) ?([<=>])?\r")
_ERROR = re.compile(r"ERR([0-9])\r")
_IDENTITY = re.compile(r"(SY[0-9A-Z]+(?:\.[0-9A-Z]+){1,2})\r")
_REPLY = re.compile(r"(MM|IN|BAT[01]|\?)\r")
_ERRORS = {
    "0": "sensor moved too fast",
    "1": "bad command",
    "2": "parity error",
    "3": "out of range",
}
# Within the pulse widths that Sylvac, TESA and Helios each allow.
_PULSE = DtrPulse(0.15)


class OptoRs(Driver):
    """Sylvac, Bowers, Käfer, TESA and Helios gauges on an Opto-RS cable."""

    evidence = "maker's manual"
    variants = ({}, {"cable": "simplex"})

    cable: Literal["duplex", "simplex"] = "duplex"
    """A duplex cable takes commands; a simplex one answers only to a pulse on DTR."""

    def line_settings(self) -> LineSettings:
        return LineSettings(4800, "7E2", dtr=True, rts=self.cable == "simplex")

    def request(self) -> bytes | DtrPulse:
        return _PULSE if self.cable == "simplex" else b"?\r"

    def commands(self) -> dict[str, Command]:
        return {"identify": Command(b"ID?\r")} if self.cable == "duplex" else {}

    def advice(self) -> str:
        return f'Try cable = "{"duplex" if self.cable == "simplex" else "simplex"}".'

    def decode(self, frame: bytes) -> list[Event]:
        text = frame.decode("latin-1")
        if match := _VALUE.fullmatch(text):
            return [Event.reading(match[1], judgement=JUDGEMENTS.get(match[2]))]
        if match := _ERROR.fullmatch(text):
            return [Event.error(match[1], _ERRORS.get(match[1], "unknown error"))]
        if match := _IDENTITY.fullmatch(text):
            return [Event.status("id", match[1])]
        if match := _REPLY.fullmatch(text):
            return [Event.status(match[1], notice="battery" if match[1] == "BAT0" else None)]
        return []
