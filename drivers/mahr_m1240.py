"""Mahr Millimar C 1208, C 1216 and C 1240 in their own protocol. Line settings are not known."""

import re

from drivers.marks import identity
from station import Command, Driver, Event

_VALUE = re.compile(r"M([0-9]),([ +-] *[0-9]+\.[0-9]+)")


class MahrM1240(Driver):
    """Mahr Millimar C 1208, C 1216 and C 1240."""

    evidence = "maker's manual"

    def request(self) -> bytes:
        return b"M\r"

    def channel_name(self) -> str:
        return "1"

    def commands(self) -> dict[str, Command]:
        return {"identify": Command(b"I\r")}

    def advice(self) -> str:
        return "The unit is silent while a menu is open and during mastering."

    def decode(self, frame: bytes) -> list[Event]:
        text = frame.decode("latin-1").removesuffix("\r").replace(", -", ",-")
        match = _VALUE.fullmatch(text)
        return [Event.reading(match[2], channel=match[1])] if match else identity(text)
