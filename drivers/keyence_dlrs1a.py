"""Keyence's DL-RS1A unit. The GT2's codes for "no value" are inferred from the SK's."""

import re
from typing import Literal

from pydantic import Field

from station import Driver, Event

_ERROR = re.compile(r"ER,[0-9A-Z]{2},([0-9]{2})")
_NO_VALUE = re.compile(r"[+-](?:E+\.E+|9+\.9*[89])")
_DIGITS = {"GT2": (3, 4), "GT-70A": (3, 3), "SK": (2, 3), "IG": (2, 3)}
_ERRORS = {
    "00": "bad command",
    "02": "the amplifier did not answer",
    "20": "bad length",
    "21": "wrong number of parameters",
    "22": "bad parameter",
    "29": "line error",
    "65": "no amplifier has this ID",
}


class KeyenceDlRs1a(Driver):
    """Keyence GT2, GT-70A, SK and IG amplifiers on a DL-RS1A."""

    channels_alike = True
    evidence = "maker's manual"
    ending = re.compile(rb"\r\n")
    variants = ({}, {"amplifier": "GT-70A"}, {"amplifier": "SK"})

    channel: int = Field(0, ge=0, le=14)
    """The amplifier's ID."""
    amplifier: Literal["GT2", "GT-70A", "SK", "IG"] = "GT2"
    """The series, which fixes the number of digits."""

    def request(self) -> bytes:
        return b"M0\r\n"

    def channel_name(self) -> str:
        return f"{self.channel:02}"

    def decode(self, frame: bytes) -> list[Event]:
        text = frame.decode("latin-1").removesuffix("\r\n")
        if match := _ERROR.fullmatch(text):
            return [Event.error(match[1], _ERRORS.get(match[1], "unknown error"))]
        whole, decimals = _DIGITS[self.amplifier]
        number = rf"[+-](?:[0-9]{{{whole}}}\.[0-9]{{{decimals}}}|E+\.E+)"
        if not re.fullmatch(rf"M0(?:,{number})+", text):
            return []
        return [
            Event.error("no-value", f"out of range or faulty ({field})", channel=f"{index:02}")
            if _NO_VALUE.fullmatch(field)
            else Event.reading(field, channel=f"{index:02}")
            for index, field in enumerate(text.split(",")[1:])
        ]
