"""Wires, a gauge block, a plain plug and a thread plug.

In the second lot the plain plug is worn out, and in the third the thread plug.
"""

from dataclasses import dataclass, replace
from random import Random
from typing import Any, ClassVar

from simulators.demos.bench import DemoBench, Hookup, Task
from simulators.demos.instrument_checks import fine_readout
from simulators.parts.shaft import VirtualShaft
from simulators.parts.thread import VirtualThread

_WIRE, _REFERENCE, _PRELOAD = 1.0102, 10.00004, 0.05


@dataclass(frozen=True)
class Lot:
    """The gauges that came to the lab together."""

    wires: tuple[float, float, float]
    block: float
    wedge: float
    """How much thicker the block is at one end than at its centre."""
    go: VirtualShaft
    not_go: VirtualShaft
    thread_plug: VirtualThread


_GOOD = Lot(
    (0.8661, 0.8662, 0.8661),
    10.00008,
    0.00003,
    VirtualShaft(25.003, taper=0.001, ovality=0.0004),
    VirtualShaft(25.033, ovality=0.0004),
    VirtualThread(12.012, 10.871, 1.75),
)
_FAULTS: tuple[dict[str, Any], ...] = (
    {"go": VirtualShaft(24.994, taper=0.002)},
    {"thread_plug": VirtualThread(12.008, 10.851, 1.75)},
    {"wires": (0.8657, 0.8662, 0.8663)},
    {"block": 9.9996},
    {"wedge": 0.00011},
    {"not_go": VirtualShaft(25.028)},
)


class GaugeChecks(DemoBench[Lot]):
    """Short checks of thread wires, a gauge block, a plain plug and a thread plug."""

    plan: ClassVar = {
        "name": "Gauge checks",
        "inspect": [
            {"name": "wires", "procedure": "check-wires", "sizes": "0.866", "count": 1},
            {"name": "block", "procedure": "check-blocks", "sizes": "10"}
            | {"reference_sizes": _REFERENCE, "block_uncertainty": "0.03 um"},
            {"name": "plug", "procedure": "check-plain-gauge", "size": "25H8"},
            {"name": "thread", "procedure": "check-thread-gauge", "thread": "M12-6H"}
            | {"ends": "go", "count": 1},
        ],
    }
    sets: ClassVar = {"wires": (0.8661, _WIRE)}
    parts = (_GOOD, replace(_GOOD, **_FAULTS[0]), replace(_GOOD, **_FAULTS[1]))

    def hook_up(self) -> dict[str, Hookup]:
        return {"length_machine": fine_readout("0.0001"), "comparator": fine_readout("0.00001")}

    def random_part(self, random: Random, *, good: bool) -> Lot:
        lot = replace(_GOOD, go=VirtualShaft(random.uniform(24.999, 25.005), ovality=0.0004))
        return lot if good else replace(lot, **random.choice(_FAULTS))

    def feature(self, part: Lot, task: Task) -> float:
        if task.role == "comparator":
            along = {"centre": 0, "corner": 1 if task.index in (2, 3) else -1}.get(task.last)
            size = _REFERENCE if along is None else part.block + along * part.wedge
            return size - 10 + _PRELOAD
        if task.name.startswith("wires"):
            return part.wires[int(task.last[-1]) - 1]
        if task.name.startswith("plug"):
            section, turned = divmod(task.index - 1, 2)
            end = part.go if task.last == "go" else part.not_go
            return end.across(along=section, direction=90 * turned)
        plug = part.thread_plug
        return plug.major_diameter if task.last == "major_diameter" else plug.over_wires(_WIRE)
