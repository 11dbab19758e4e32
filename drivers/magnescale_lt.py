"""Magnescale LT20A and LT30 counters. Only their frames are known, so they are listened to."""

import re
from typing import Literal

from drivers.marks import Judgements, Modes
from station import Driver, Event

_CHANNEL = r"([AB])(?:([NPIA])([MI])([UGLE])?)?"
_VALUE = re.compile(_CHANNEL + r"([+\- ](?=.{7}$)[F0-9][0-9]*\.[0-9]+)")
_ALARM = re.compile(r"([AB])(?:E[FO]?|(?:[NPIA][MI]E?)? *Error) *")
_NEXT_CHANNEL = re.compile(r" (?=B)")
_MODES: Modes = {"N": "current", "P": "range", "I": "min", "A": "max"}
_JUDGEMENTS: Judgements = {"U": "high", "G": "in", "L": "low"}
_UNITS = {"M": "mm", "I": "in"}


class MagnescaleLt(Driver):
    """Magnescale LT20A and LT30 counters."""

    evidence = "maker's manual"

    channel: Literal["A", "B"] = "A"
    """The counter's channel."""

    def channel_name(self) -> str:
        return self.channel

    def decode(self, frame: bytes) -> list[Event]:
        parts = _NEXT_CHANNEL.split(frame.decode("latin-1").removesuffix("\r"))
        events = [_decode_channel(part) for part in parts]
        return [event for event in events if event] if all(events) else []


def _decode_channel(text: str) -> Event | None:
    if match := _ALARM.fullmatch(text):
        return Event.error("alarm", "the counter is in alarm", channel=match[1])
    match = _VALUE.fullmatch(text)
    if match is None:
        return None
    channel, mode, unit, verdict, number = match.groups()
    if "F" in number:
        return Event.error("overflow", "the value overflows the display", channel=channel)
    if verdict == "E":
        return Event.error("alarm", "the counter is in alarm", channel=channel)
    return Event.reading(
        number,
        _UNITS.get(unit),
        channel=channel,
        mode=_MODES.get(mode),
        judgement=_JUDGEMENTS.get(verdict),
    )
