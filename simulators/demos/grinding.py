"""A grinding line whose PLC drives a gauging cell."""

import asyncio
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from functools import partial
from random import Random
from typing import ClassVar

from simulators.cell import plc as codes
from simulators.cell.machines import Conveyor, Fixture, Grinder, Pin
from simulators.cell.plc import Outputs, VirtualPlc
from simulators.demos.bench import Hookup
from simulators.gauge import Settings
from simulators.instruments.mux_mw import MuxMw

_LOWER, _UPPER = 19.979, 20.000
_IN_TRANSIT = 3
_REJECT_GATE, _GOOD_GATE = 2, 4
_PARTS_A_SHIFT = 80
_PAUSE_IN_PARTS = 30


@dataclass(frozen=True)
class Shift:
    """Its place in the list is its part type."""

    name: str
    feedback: bool


class GrindingLine:
    """A cell after a grinder: without feedback it drifts into scrap, with it it holds size."""

    plan = "ground-pin"
    parts = ()
    """The grinder makes them as it goes."""
    sets: ClassVar[dict[str, list[float]]] = {}
    gates: ClassVar = {"reject": _REJECT_GATE, "good": _GOOD_GATE}
    shifts = (Shift("feedback off", feedback=False), Shift("feedback on", feedback=True))

    def __init__(self) -> None:
        self.ended = asyncio.Event()
        """Set it to end the play after the part in hand."""
        random = Random(1)  # noqa: S311
        self._grinder = Grinder((_LOWER + _UPPER) / 2, random)
        self._fixture = Fixture(Pin("master", 19.9902, 19.9898), random)
        box = MuxMw(Settings(noise=0.0001, resolution=Decimal("0.0001")))
        self.hookups = {
            probe: Hookup(box, {"driver": "mux-mw", "channel": channel}, channel)
            for probe, channel in zip(Fixture.probes, box.channel_names, strict=True)
        }
        for probe, hookup in self.hookups.items():
            hookup.hold(partial(self._fixture.deflection, probe))

    async def play(self, port: int, tell: Callable[[str], None], pace: float | None) -> None:
        """Work both shifts. With a `pace` in seconds a part, the PLC stays on until `ended`."""
        async with VirtualPlc(port, session=Random().randrange(65536)) as plc:  # noqa: S311
            for number, shift in enumerate(self.shifts, 1):
                tell(f"Shift {number}, {shift.name}: the wheel is dressed, and begins to wear.")
                self._grinder.dress()
                await plc.request(codes.RESET)
                await plc.request(codes.CHANGE, part_type=number)
                if shift.feedback:
                    await plc.request(codes.TOOL_CHANGE, tool=1)
                tell(await self._work(plc, pace or 0))
                await self._pause((pace or 0) * _PAUSE_IN_PARTS)
                if self.ended.is_set():
                    return
            if pace:
                await self.ended.wait()

    async def _pause(self, seconds: float) -> None:
        with suppress(TimeoutError):
            await asyncio.wait_for(self.ended.wait(), seconds)

    async def _work(self, plc: VirtualPlc, pace: float) -> str:
        conveyor = Conveyor(_REJECT_GATE, _GOOD_GATE)
        arriving = deque(self._grinder.grind() for _ in range(_IN_TRANSIT))
        cell, gauged, corrections = await plc.read(), 0, 0
        while gauged < _PARTS_A_SHIFT and not (cell.stop or self.ended.is_set()):
            if cell.master_due:
                self._fixture.load(self._fixture.master)
                await plc.request(codes.MASTER)
            arriving.append(self._grinder.grind())
            self._fixture.load(pin := arriving.popleft())
            cell, gauged = await plc.request(codes.MEASURE, pin.serial), gauged + 1
            _advance(conveyor, pin, cell)
            if cell.correction:
                self._grinder.offset(cell.offset)
                await plc.confirm_correction(cell.correction)
                corrections += 1
            await self._pause(pace)
        while not conveyor.is_empty:
            _advance(conveyor, None, await plc.request(codes.STEP))
        ending = "stopped the line after" if cell.stop else "ran through all"
        return f"The cell {ending} {gauged} pins, with {corrections} corrections. {_bins(conveyor)}"


def _advance(conveyor: Conveyor, pin: Pin | None, cell: Outputs) -> None:
    reject, good = bool(cell.gates & codes.REJECT_GATE), bool(cell.gates & codes.GOOD_GATE)
    conveyor.advance(pin, reject=reject, good=good)


def _bins(conveyor: Conveyor) -> str:
    """Tell what lies in the bins by the pins' true sizes, which the cell never sees."""
    sizes = [size for pin in conveyor.good for size in (pin.front, pin.rear)]
    spread = f", truly {min(sizes):.4f} to {max(sizes):.4f} mm" if sizes else ""
    return f"Reject bin: {len(conveyor.rejected)}. Good bin: {len(conveyor.good)}{spread}."
