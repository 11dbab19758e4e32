"""A caliper, two indicators, a dividing head and a micrometer's daily check.

In the second lot the dial has backlash, and in the third the head's circle is off centre.
"""

from dataclasses import dataclass, replace
from decimal import Decimal
from random import Random
from typing import Any, ClassVar

from simulators.demos.bench import DemoBench, Hookup, Task
from simulators.demos.gear_head import head
from simulators.demos.hookups import digimatic, nd28x
from simulators.gauge import Settings
from simulators.parts.instruments import VirtualCaliper, VirtualDial, VirtualHead, VirtualMicrometer

_CALIPER_BLOCKS = (10, 70, 140)
_DIAL_POINTS, _DIGITAL_POINTS = (0, 0.1, 0.5, 1), (0, 2, 6, 10)
_FACE_SECONDS = (0, 2, -1, 3)
_MASTER, _PRELOAD = 20.0002, 0.4


@dataclass(frozen=True)
class Lot:
    """The instruments that came to the lab together."""

    caliper: VirtualCaliper
    dial: VirtualDial
    digital: VirtualDial
    head: VirtualHead
    micrometer: VirtualMicrometer


_GOOD = Lot(
    VirtualCaliper(stretch=0.008, tilt=0.0001, knife_wear=0.01),
    VirtualDial(gain=0.002, eccentricity=0.001, backlash=0.001),
    VirtualDial(gain=0.0001),
    VirtualHead(2),
    VirtualMicrometer(wear=0.001),
)
_FAULTS: tuple[dict[str, Any], ...] = (
    {"dial": VirtualDial(backlash=0.005)},
    {"head": VirtualHead(12)},
    {"caliper": VirtualCaliper(tilt=0.0012)},
    {"caliper": VirtualCaliper(rod_wear=0.07)},
    {"digital": VirtualDial(gain=-0.0007)},
    {"micrometer": VirtualMicrometer(zero=0.007)},
)


def fine_readout(step: str) -> Hookup:
    """Build a length readout with this step in mm."""
    return nd28x(Settings(resolution=Decimal(step)))


class InstrumentChecks(DemoBench[Lot]):
    """Short checks of a caliper, indicators and a dividing head, and a daily check."""

    plan: ClassVar = {
        "name": "Instrument checks",
        "inspect": [
            {"name": "caliper", "procedure": "check-caliper", "points": "10 70 140", "repeats": 0},
            {"name": "dial", "procedure": "check-indicator", "range": "0-1", "points": "0.1 0.5 1"},
            {"name": "digital", "procedure": "check-indicator", "kind": "digital"}
            | {"limit": "3 um", "points": "2 6 10"},
            {"name": "head", "procedure": "check-dividing-head", "table": "odg-10a"}
            | {"deviations": "0 2 -1 3", "read": "head"},
            {"name": "daily", "procedure": "check-daily", "size": _MASTER, "limit": "4 um"},
        ],
    }
    parts = (_GOOD, replace(_GOOD, **_FAULTS[0]), replace(_GOOD, **_FAULTS[1]))

    def hook_up(self) -> dict[str, Hookup]:
        def hand_gauge(step: str) -> Hookup:
            return digimatic(Settings(resolution=Decimal(step)))

        return {
            "caliper": hand_gauge("0.01"),
            "indicator": hand_gauge("0.001"),
            "micrometer": hand_gauge("0.001"),
            "tester": fine_readout("0.0001"),
            "head": head(),
        }

    def random_part(self, random: Random, *, good: bool) -> Lot:
        lot = replace(_GOOD, head=VirtualHead(random.uniform(0, 3), random.uniform(0, 6)))
        return lot if good else replace(lot, **random.choice(_FAULTS))

    def feature(self, part: Lot, task: Task) -> float:
        if task.role == "caliper":
            return _under_caliper(part.caliper, task)
        if task.role == "micrometer":
            return part.micrometer.shows(_MASTER)
        if task.role == "head":
            face = task.index - 1
            return part.head.shows(90 * face + _FACE_SECONDS[face] / 3600) % 360
        place, returning = 2 if task.last == "repeat" else task.index - 1, task.last == "out"
        if task.role == "tester":
            return _PRELOAD + part.dial.travel_for(_DIAL_POINTS[place], returning=returning)
        return _PRELOAD + part.digital.shows(_DIGITAL_POINTS[place], returning=returning)


def _under_caliper(caliper: VirtualCaliper, task: Task) -> float:
    if task.last == "inside":
        return caliper.inside(25)
    if task.last == "depth":
        return caliper.depth(20)
    return caliper.outside(_CALIPER_BLOCKS[task.index - 1], 38 if task.last == "tips" else 5)
