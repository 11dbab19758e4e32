"""A Keyence DL-RS1A with GT2 amplifiers."""

import re
from decimal import Decimal

from simulators.gauge import VirtualGauge, ended_by
from simulators.instruments.display import numbered

_OVER_RANGE = Decimal("999.9999")


class KeyenceDlRs1a(VirtualGauge):
    request = ended_by(rb"\r")
    poll = re.compile(rb"M0|SR,([0-9]{2}),000")
    channel_names = numbered(0, 14, digits=2)
    _single = False

    def answer(self, request: re.Match[bytes]) -> bytes:
        if not self.select((request[1] or b"00").decode()):
            return _refusal(b"SR", 65)
        self._single = request[1] is not None
        return self.frame(self.sense())

    def obey(self, command: bytes) -> bytes:
        read = re.fullmatch(rb"SR,([0-9]{2}),([0-9]{3})", command)
        if not read:
            return (
                _refusal(command[:2], 21 if command[:2] in (b"SR", b"M0") else 0)
                if command
                else b""
            )
        if read[1].decode() not in self.connected:
            return _refusal(b"SR", 65)
        return command + b",00000\r\n" if read[2] == b"006" else _refusal(b"SR", 22)

    def frame(self, value: Decimal) -> bytes:
        return self._line(list(self.beside(value, self._asked()).values()))

    def error_frame(self) -> bytes:
        return self._line([_OVER_RANGE for _ in self._asked()])

    def _asked(self) -> tuple[str, ...]:
        return (self.channel,) if self._single else self.connected

    def _line(self, values: list[Decimal]) -> bytes:
        head = f"SR,{self.channel},000" if self._single else "M0"
        fields = (f"{max(-_OVER_RANGE, min(value, _OVER_RANGE)):+09.4f}" for value in values)
        return f"{head},{','.join(fields)}\r\n".encode()


def _refusal(command: bytes, code: int) -> bytes:
    return b"ER,%s,%02d\r\n" % (command, code)
