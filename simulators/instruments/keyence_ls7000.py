"""A Keyence LS-7000 optical micrometer with two outputs."""

import re
from decimal import Decimal

from simulators.gauge import VirtualGauge, ended_by
from simulators.instruments.display import fitted

_VERDICTS = {"low": "LO", "in": "GO", "high": "HI", None: "GO"}


class KeyenceLs7000(VirtualGauge):
    request = ended_by(rb"\r")
    poll = re.compile(rb"M([012]),([01])")
    channel_names = ("1", "2")
    _output = "0"
    _with_verdict = True
    _previous = b""

    def answer(self, request: re.Match[bytes]) -> bytes:
        self._output, self._with_verdict = request[1].decode(), request[2] == b"1"
        self.channel = self._asked()[0]
        self._previous = self.frame(self.sense())
        return self._previous

    def obey(self, command: bytes) -> bytes:
        if command == b"MR" and self._previous:
            return self._previous
        return b"ER,%s,00\r" % command[:2] if command else b""

    def frame(self, value: Decimal) -> bytes:
        fields = map(self._field, self.beside(value, self._asked()).values())
        return f"M{self._output},{','.join(fields)}\r".encode()

    def error_frame(self) -> bytes:
        return f"ER,M{self._output},01\r".encode()

    def _asked(self) -> tuple[str, ...]:
        return self.channel_names if self._output == "0" else (self._output,)

    def _field(self, value: Decimal) -> str:
        shown = fitted(round(value, 5), 8)
        return f"{shown},{_VERDICTS[self.verdict(value)]}" if self._with_verdict else shown
