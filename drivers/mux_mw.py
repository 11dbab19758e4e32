"""Interface boxes that send `1 MW+003.4665 inch`, sold as MUX-2 and MUX-4."""

import re

from pydantic import Field

from station import Driver, Event

_VALUE = re.compile(r"([0-9]) MW ?([+-](?=.{8} [mi])[0-9]+\.[0-9]+) (mm|inch) *\r\n")
_FAILED = re.compile(r"([0-9]) TO +999999\.99 (?:mm|inch) *\r\n")


class MuxMw(Driver):
    """MUX-2 and MUX-4 interface boxes."""

    evidence = "maker's manual"
    ending = re.compile(rb"\r\n")

    channel: int = Field(1, ge=1, le=9)
    """The box's input."""

    def request(self) -> bytes:
        return b"%d" % self.channel

    def channel_name(self) -> str:
        return str(self.channel)

    def decode(self, frame: bytes) -> list[Event]:
        text = frame.decode("latin-1")
        if match := _VALUE.fullmatch(text):
            return [Event.reading(match[2], match[3][:2], channel=match[1])]
        if match := _FAILED.fullmatch(text):
            return [Event.error("TO", "the gauge did not answer the box", channel=match[1])]
        return []
