"""Dial indicators on an RS-485 bus. Each address is a channel."""

import re
import struct
from decimal import Decimal
from typing import Annotated

from pydantic import Field

from simulators.gauge import COMMA_SEPARATED, Settings, VirtualGauge

_READ_INPUT, _WRITE = 4, 6
_ZERO_REGISTER = 0x36
_BAD_REGISTER, _BAD_VALUE, _DEVICE_FAILURE = 2, 3, 4
_COUNT = Decimal("0.001")


class ModbusSettings(Settings):
    addresses: Annotated[tuple[Annotated[int, Field(ge=1, le=247)], ...], COMMA_SEPARATED] = Field(
        default=(1,), min_length=1
    )
    """The addresses that answer, like 1,2."""


class ModbusRtu(VirtualGauge):
    settings_type = ModbusSettings
    settings: ModbusSettings
    request = re.compile(rb"(.[\x03\x04\x06].{6})", re.DOTALL)
    poll = re.compile(rb".[\x03\x04]\x00\x37\x00\x02..", re.DOTALL)
    request_gap = 0.02
    _function = _READ_INPUT

    def __init__(self, settings: Settings | None = None) -> None:
        if isinstance(settings, ModbusSettings):
            self.channel_names = tuple(map(str, settings.addresses))
        super().__init__(settings)

    @property
    def connected(self) -> tuple[str, ...]:
        return self.channel_names

    def answer(self, request: re.Match[bytes]) -> bytes:
        if not self._accept(request[0]):
            return b""
        self._function = request[0][1]
        return self.frame(self.sense())

    def obey(self, command: bytes) -> bytes:
        if not self._accept(command):
            return b""
        function, register, written = struct.unpack(">xBHH2x", command)
        if (function, register) != (_WRITE, _ZERO_REGISTER):
            return self._exception(function, _BAD_REGISTER)
        if written != 1:
            return self._exception(function, _BAD_VALUE)
        self.preset(0)
        return command

    def frame(self, value: Decimal) -> bytes:
        return _sealed(
            struct.pack(">BBBi", int(self.channel), self._function, 4, round(value / _COUNT))
        )

    def error_frame(self) -> bytes:
        return self._exception(self._function, _DEVICE_FAILURE)

    def _accept(self, request: bytes) -> bool:
        return _sealed(request[:-2]) == request and self.select(str(request[0]))

    def _exception(self, function: int, code: int) -> bytes:
        return _sealed(bytes([int(self.channel), function | 0x80, code]))


def _sealed(message: bytes) -> bytes:
    """Add the CRC."""
    remainder = 0xFFFF
    for byte in message:
        remainder ^= byte
        for _ in range(8):
            remainder = (remainder >> 1) ^ (0xA001 if remainder & 1 else 0)
    return message + remainder.to_bytes(2, "little")
