"""A bush: its bore by comparison with a setting ring, a counterbore's depth, and a pin hole."""

from dataclasses import dataclass
from random import Random
from typing import ClassVar

from simulators.demos.bench import DemoBench, Hookup, Task, made_to
from simulators.demos.hookups import digimatic, opto_rs
from simulators.gauge import Settings
from simulators.parts.shaft import VirtualShaft

_RING, _PRELOAD = 40.002, 0.5
_GO_PLUG, _NOT_GO_PLUG = 8.002, 8.015


@dataclass(frozen=True)
class VirtualBush:
    """The bore is a shaft's shape, seen from inside."""

    bore: VirtualShaft
    depth: float
    pin_hole: float


class Bush(DemoBench[VirtualBush]):
    """A bore against a setting ring, a depth, and a hole with a plug gauge."""

    plan: ClassVar = {
        "name": "Bush",
        "inspect": [
            {"name": "bore", "procedure": "size", "size": "40H7", "instrument": "bore_gauge"}
            | {"count": 2, "directions": 2, "master": str(_RING), "reverse": True},
            {"name": "recess", "procedure": "size", "size": "6 +0.1/0", "feature": "depth"},
            {"name": "pin_hole", "procedure": "limit-gauge", "size": "8H7"},
        ],
    }
    parts = (
        VirtualBush(VirtualShaft(40.012, taper=0.004, ovality=0.003), 6.04, 8.008),
        VirtualBush(VirtualShaft(39.998, taper=0.006, ovality=0.002), 6.05, 8.007),
        VirtualBush(VirtualShaft(40.015, ovality=0.002), 6.03, 8.021),
    )

    def hook_up(self) -> dict[str, Hookup]:
        return {
            "bore_gauge": opto_rs(Settings(noise=0.0003)),
            "micrometer": digimatic(Settings(noise=0.001)),
        }

    def random_part(self, random: Random, *, good: bool) -> VirtualBush:
        bore, depth, hole = made_to(((40, 40.025), (6, 6.1), (8, 8.015)), random, good=good)
        return VirtualBush(VirtualShaft(bore), depth, hole)

    def feature(self, part: VirtualBush, task: Task) -> float:
        if task.role == "micrometer":
            return part.depth
        section, direction = divmod(task.index - 1, 2)
        size = _RING if task.last == "master" else part.bore.across(section, 90 * direction)
        # A wider bore lets the plunger out, and the indicator falls.
        return _PRELOAD + 40 - size

    def answer(self, part: VirtualBush, task: Task) -> str:
        enters = part.pin_hole > (_GO_PLUG if task.last == "go" else _NOT_GO_PLUG)
        return "yes" if enters == (task.last == "go") else "no"
