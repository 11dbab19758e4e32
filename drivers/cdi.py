"""CDI electronic indicators."""

import re

from station import Command, Driver, Event

_VALUE = re.compile(r"([+\- ](?=.{8},) *[0-9]*\.[0-9]+) *, (IN|MM)\r\n")


class Cdi(Driver):
    """CDI indicators."""

    evidence = "maker's manual"
    ending = re.compile(rb"\r\n")
    # The same request resets a Mahr C1240.
    harmless = False

    def request(self) -> bytes:
        return b"R\r"

    def commands(self) -> dict[str, Command]:
        return {"zero": Command(b"C\r", answered=False)}

    def decode(self, frame: bytes) -> list[Event]:
        match = _VALUE.fullmatch(frame.decode("latin-1"))
        return [Event.reading(match[1], match[2].lower())] if match else []
