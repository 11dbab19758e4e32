"""A pin in a fixture with two pairs of opposed probes."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from random import Random
from typing import ClassVar

from simulators.demos.bench import DemoBench, Hookup, Task, made_to
from simulators.gauge import Settings
from simulators.instruments.mux_mw import MuxMw

_POINTS = 12
_MASTERS = (19.9802, 20.0005)
_GAPS = {"a": 9.71, "b": 9.64, "c": 9.58, "d": 9.77}
"""How far each probe's tip rests from the fixture's axis."""
_SENSITIVITY = 1.04


@dataclass(frozen=True)
class VirtualPin:
    """It lies off the fixture's axis, which opposed probes must cancel."""

    front: float
    rear: float
    ovality: float = 0
    off_centre: float = 0


class PinFixture(DemoBench[VirtualPin]):
    """Diameters, taper and ovality from four probes that are set on two masters."""

    plan: ClassVar = {
        "name": "Pin",
        "inspect": [
            {
                "name": "pin",
                "procedure": "probes",
                "points": _POINTS,
                "results": {
                    "front": {"formula": "a + b", "size": "20h7", "master": _MASTERS},
                    "rear": {"formula": "c + d", "size": "20h7", "master": _MASTERS},
                    "taper": {"formula": "abs(front - rear)", "size": "max 0.015"},
                    "ovality": {"formula": "a + b", "size": "max 0.004", "reduce": "range"},
                },
            }
        ],
    }
    parts = (
        VirtualPin(19.991, 19.989, 0.001, 0.02),
        VirtualPin(20.004, 19.998, 0.001, -0.03),
        VirtualPin(19.990, 19.990, 0.007, 0.01),
    )

    def hook_up(self) -> dict[str, Hookup]:
        box = MuxMw(Settings(noise=0.0001, resolution=Decimal("0.0001")))
        return {
            role: Hookup(box, {"driver": "mux-mw", "channel": channel}, channel)
            for role, channel in zip(_GAPS, box.channel_names, strict=True)
        }

    def random_part(self, random: Random, *, good: bool) -> VirtualPin:
        front, rear = made_to([(19.979, 20)] * 2, random, good=good)
        return VirtualPin(front, rear, 0.001, random.uniform(-0.05, 0.05))

    def feature(self, part: VirtualPin, task: Task) -> float:
        if task.last == "master":
            part = VirtualPin(_MASTERS[task.index - 1], _MASTERS[task.index - 1])
        return _shown(part, task.role, 0)

    def trace(self, part: VirtualPin, task: Task) -> Iterable[float]:
        return (_shown(part, task.role, math.tau * step / _POINTS) for step in range(_POINTS))


def _shown(pin: VirtualPin, role: str, turned: float) -> float:
    diameter = (pin.front if role in "ab" else pin.rear) + pin.ovality / 2 * math.cos(2 * turned)
    shift = pin.off_centre * math.cos(turned) * (1 if role in "ac" else -1)
    return _SENSITIVITY * (diameter / 2 + shift - _GAPS[role])
