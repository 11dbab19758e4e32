"""A PLC's side of the handshake, over real Modbus TCP. It follows docs/plc.md."""

import asyncio
import struct
from collections.abc import Callable
from typing import NamedTuple, Self

from pymodbus.client import AsyncModbusTcpClient

MEASURE, TRACK, STEP, MASTER, ACCEPT_MASTER, CHANGE, RESET, STOP, DOUBT, TOOL_CHANGE = range(1, 11)
REJECT_GATE, GOOD_GATE = 1, 8

_START, _ACKNOWLEDGE, _HEARTBEAT, _CORRECTION_DONE, _ACTION = range(5)
_PART_ID, _OUTPUTS = 20, 100
_SCAN_SECONDS = 0.002
_BEAT_SECONDS = 0.1
_PATIENCE_SECONDS = 20


class Outputs(NamedTuple):
    """The cell's registers, from address 100."""

    ready: int
    busy: int
    valid: int
    heartbeat: int
    cycle: int
    verdict: int
    bin: int
    group: int
    gates: int
    gate_group: int
    fault: int
    stop: int
    master_due: int
    part_type: int
    stage: int
    correction: int
    tool: int
    machine: int
    offset_high: int
    offset_low: int

    @property
    def offset(self) -> float:
        """The correction in mm."""
        words = struct.pack(">2H", self.offset_high, self.offset_low)
        return int.from_bytes(words, "big", signed=True) / 1e6


class VirtualPlc:
    """Connected, and with its heartbeat going, for the length of a block."""

    def __init__(self, port: int, session: int = 1) -> None:
        self.client = AsyncModbusTcpClient(
            "127.0.0.1", port=port, timeout=_PATIENCE_SECONDS, retries=0, reconnect_delay=0
        )
        self.session = session
        self.cycle = 0
        self.beating = True

    async def __aenter__(self) -> Self:
        async with asyncio.timeout(_PATIENCE_SECONDS):
            await asyncio.sleep(_BEAT_SECONDS / 10)
            while not await self.client.connect():  # noqa: ASYNC110
                await asyncio.sleep(_BEAT_SECONDS)
        self._leaving = asyncio.Event()
        self._beat = asyncio.create_task(self._keep_beating())
        return self

    async def __aexit__(self, *_: object) -> None:
        self._leaving.set()
        try:
            await self._beat
        finally:
            self.client.close()

    async def request(self, action: int, part: str = "", **data: int) -> Outputs:
        """Go through a whole handshake, and return the result."""
        await self.until(lambda cell: cell.ready)
        await self.start(action, part, **data)
        result = await self.until(lambda cell: cell.valid)
        await self.acknowledge()
        return result

    async def start(self, action: int, part: str = "", **data: int) -> None:
        """Write the data, then raise start. A transport step gets the next cycle number."""
        self.cycle = data.get("cycle", (self.cycle + (action <= STEP)) % 65536)
        more = [data.get(name, 0) for name in ("part_type", "master", "tool", "machine")]
        numbers = [action, self.cycle, self.session, *more]
        gap = [0] * (_PART_ID - _ACTION - len(numbers))
        text = struct.unpack(">20H", part.encode().ljust(40, b"\0"))
        await self.write(_ACTION, *numbers, *gap, *text)
        await self.write(_START, 1)

    async def acknowledge(self) -> None:
        """Take the result."""
        await self.write(_START, 0, 1)
        await self.until(lambda cell: not cell.valid)
        await self.write(_ACKNOWLEDGE, 0)

    async def confirm_correction(self, number: int) -> None:
        """Say that a correction has been applied."""
        await self.write(_CORRECTION_DONE, number)
        await self.until(lambda cell: cell.correction != number)

    async def read(self) -> Outputs:
        """Read all the cell's registers at once."""
        answer = await self.client.read_holding_registers(_OUTPUTS, count=len(Outputs._fields))
        return Outputs(*answer.registers)

    async def write(self, address: int, *words: int) -> None:
        """Write registers."""
        if (await self.client.write_registers(address, list(words))).isError():
            raise ConnectionError(f"the cell refused a write to register {address}")

    async def until(self, condition: Callable[[Outputs], object]) -> Outputs:
        """Poll the cell."""
        async with asyncio.timeout(_PATIENCE_SECONDS):
            while not condition(outputs := await self.read()):  # noqa: ASYNC110
                await asyncio.sleep(_SCAN_SECONDS)
        return outputs

    async def _keep_beating(self) -> None:
        beats = 0
        while not self._leaving.is_set():
            beats += self.beating
            await self.write(_HEARTBEAT, beats % 65536)
            await asyncio.sleep(_BEAT_SECONDS)
