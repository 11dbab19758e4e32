"""Heidenhain ND 281 B and ND 287 readouts. The degrees-minutes-seconds frame is inferred."""

import re

from drivers.marks import JUDGEMENTS, Modes, arc_seconds
from station import Command, Driver, Event, LineSettings

_FRAME = re.compile(r'([+-][ 0-9.]{10}) ([ "?GMRmiU])([ <=>?])([ SAGD12F])\r\n')
_REMOTE_REPLY = re.compile(r"\x02([ -~]+)\r\n")
_DECIMAL = re.compile(r"[+-] *[0-9]+(?:\.[0-9]+)?")
_UNITS = {'"': "in", "G": "deg", "R": "rad"}
_MODES: Modes = {"S": "min", "A": "current", "G": "max", "D": "range"}


class HeidenhainNd28x(Driver):
    """Heidenhain ND 281 B and ND 287 readouts, for length gauges and dividing heads."""

    evidence = "maker's manual"
    line = LineSettings(9600, "7E2")
    # ACK and NAK come as single bytes with no line end.
    ending = re.compile(rb"\r\n|[\x06\x15]")

    angle: bool = False
    """An ND 281 B that shows degrees; its frames do not say so."""

    def request(self) -> bytes:
        return b"\x02"

    def commands(self) -> dict[str, Command]:
        return {"identify": Command(b"\x1bA0000\r")}

    def decode(self, frame: bytes) -> list[Event]:
        if frame == b"\x06":
            return [Event.status("ack")]
        if frame == b"\x15":
            return [Event.error("NAK", "the readout refused the command")]
        text = frame.decode("latin-1")
        if match := _REMOTE_REPLY.fullmatch(text):
            return [Event.status("id", match[1].strip())]
        match = _FRAME.fullmatch(text)
        return self._decode_value(*match.groups()) if match else []

    def _decode_value(self, number: str, mark: str, verdict: str, series: str) -> list[Event]:
        if mark == "?":
            return [Event.error("?", "the readout flags a fault; check the encoder and its cable")]
        if mark in "miU":
            return [Event.error("not-a-position", "the readout shows a speed")]
        mode, judgement = _MODES.get(series), JUDGEMENTS.get(verdict)
        if mark in " M" and (seconds := arc_seconds(number)) is not None:
            return [Event.reading(seconds, "arcsec", mode=mode, judgement=judgement)]
        if mark == "M" or not _DECIMAL.fullmatch(number):
            return []
        unit = _UNITS.get(mark, "deg" if self.angle else "mm")
        return [Event.reading(number, unit, mode=mode, judgement=judgement)]
