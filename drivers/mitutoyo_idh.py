"""Mitutoyo ID-H indicators. Their line settings and error frames are not known."""

import re
from decimal import Decimal

from pydantic import Field

from drivers.marks import Modes
from station import Command, Driver, Event

_VALUE = re.compile(r"G([NXMW])([0-9]{2}),([+-](?=.{9}\r)[0-9]+\.[0-9]+)\r\n")
# A DH reply may carry a stored preset, which is no measurement.
_ACKNOWLEDGED = re.compile(r"[CD]H([0-9]{2})(?:,([ -~]*))?\r\n")
_MODES: Modes = {"N": "current", "X": "max", "M": "min", "W": "range"}


class MitutoyoIdh(Driver):
    """Mitutoyo ID-H indicators."""

    evidence = "maker's manual"
    ending = re.compile(rb"\r\n")

    channel: int = Field(0, ge=0, le=99)
    """The indicator's ID."""

    def request(self) -> bytes:
        return self._line("GA")

    def channel_name(self) -> str:
        return f"{self.channel:02}"

    def commands(self) -> dict[str, Command]:
        letters = {"zero": "R", "restart": "L"} | {mode: key for key, mode in _MODES.items()}
        return {name: Command(self._line(f"C{letter}")) for name, letter in letters.items()}

    def preset(self, value: Decimal) -> Command:
        decimals = 4 if value == round(value, 4) else 5
        return Command(self._line("CP", f",{value:+010.{decimals}f}"))

    def decode(self, frame: bytes) -> list[Event]:
        text = frame.decode("latin-1")
        if match := _VALUE.fullmatch(text):
            return [Event.reading(match[3], channel=match[2], mode=_MODES[match[1]])]
        if match := _ACKNOWLEDGED.fullmatch(text):
            return [Event.status("ack", match[2], channel=match[1])]
        return []

    def _line(self, letters: str, argument: str = "") -> bytes:
        return f"{letters}{self.channel_name()}{argument}\r\n".encode()
