"""An M20 stud by every method, and its nut by balls and gauges.

The second stud's pitch is too long. Wires and micrometer pass it; microscope and GO ring do not.
"""

from dataclasses import dataclass, replace
from decimal import Decimal
from random import Random
from typing import ClassVar

from simulators.demos.bench import DemoBench, Hookup, Task, made_to
from simulators.demos.hookups import digimatic, nd28x
from simulators.gauge import Settings
from simulators.parts.thread import VirtualThread
from simulators.parts.thread_microscope import MountedThread

_PITCH, _PITCHES = 2.5, 8
_WIRE, _BALL, _SETTING_RING = 1.3502, 1.4998, 18.0
_SKEW_MINUTES = 4
_STUD_ZONE, _NUT_ZONE = (18.164, 18.334), (18.376, 18.600)
# How far flanks reach from the pitch line, outward and inward.
_FULL_FLANKS, _SHORT_FLANKS = (0.325 * _PITCH, 0.217 * _PITCH), (0.1 * _PITCH, 0.1 * _PITCH)


@dataclass(frozen=True)
class StudAndNut:
    """The two threads of one part."""

    stud: VirtualThread
    nut: VirtualThread


_STUD = VirtualThread(19.842, 18.243, _PITCH, minor_diameter=16.87, right_error=-14, left_error=9)
_NUT = VirtualThread(20.3, 18.471, _PITCH, internal=True, minor_diameter=17.52)


class ThreadMethods(DemoBench[StudAndNut]):
    """A stud by wires, thread micrometer, microscope and rings; its nut by balls and plugs."""

    plan: ClassVar = {
        "name": "Stud and nut",
        "inspect": [
            {"name": "wires", "procedure": "thread-wires", "thread": "M20-6g", "count": 1},
            {"name": "inserts", "procedure": "thread-micrometer", "thread": "M20-6g", "count": 2},
            {"name": "shadow", "procedure": "thread-microscope", "thread": "M20-6g"}
            | {"count": 1, "length": _PITCH * _PITCHES},
            {"name": "rings", "procedure": "thread-gauges", "thread": "M20-6g"},
            {"name": "balls", "procedure": "thread-wires", "thread": "M20-6H"}
            | {"count": 1, "master": _SETTING_RING},
            {"name": "plugs", "procedure": "thread-gauges", "thread": "M20-6H"},
        ],
    }
    sets: ClassVar = {"wires": (1.1001, _WIRE, 1.6497), "balls": (1.0002, _BALL, 2.0001)}
    parts: tuple[StudAndNut, ...] = (
        StudAndNut(replace(_STUD, pitch_error=0.0015), _NUT),
        StudAndNut(replace(_STUD, pitch_error=0.009), _NUT),
        StudAndNut(_STUD, replace(_NUT, pitch_diameter=18.652)),
    )

    def hook_up(self) -> dict[str, Hookup]:
        def micrometer() -> Hookup:
            return digimatic(Settings())

        return {
            "micrometer": micrometer(),
            "thread_micrometer": micrometer(),
            "comparator": micrometer(),
            "stage_x": nd28x(Settings()),
            "stage_y": nd28x(Settings()),
            "eyepiece": nd28x(Settings(unit="deg", resolution=Decimal("0.01"))),
        }

    def random_part(self, random: Random, *, good: bool) -> StudAndNut:
        cut_askew = not good and random.random() < 0.3
        zones = (19.623, 19.958), _STUD_ZONE, _NUT_ZONE
        major, stud, nut = made_to(zones, random, good=good or cut_askew)
        errors = {
            "pitch_error": random.choice((-1, 1)) * (0.015 if cut_askew else 0.001),
            "right_error": random.uniform(-10, 10),
            "left_error": random.uniform(-10, 10),
        }
        return StudAndNut(
            VirtualThread(major, stud, _PITCH, 60, 1, False, _STUD.minor_diameter, **errors),
            replace(_NUT, pitch_diameter=nut),
        )

    def feature(self, part: StudAndNut, task: Task) -> float:
        if task.role == "micrometer":
            return part.stud.over_wires(_WIRE)
        if task.role == "thread_micrometer":
            return part.stud.mating_diameter(0, *_SHORT_FLANKS)
        if task.role == "comparator":
            size = _SETTING_RING if task.last == "master" else part.nut.over_wires(_BALL)
            return size - _SETTING_RING + 0.25
        return MountedThread(part.stud, _PITCHES, _SKEW_MINUTES).reading(task.last)

    def answer(self, part: StudAndNut, task: Task) -> str:
        go, rings = task.last == "go_gauge", task.name.startswith("rings")
        pitches, flanks = (_PITCHES, _FULL_FLANKS) if go else (2, _SHORT_FLANKS)
        if rings:
            screws = part.stud.mating_diameter(pitches, *flanks) <= _STUD_ZONE[go]
        else:
            screws = part.nut.mating_diameter(pitches, *flanks[::-1]) >= _NUT_ZONE[not go]
        return "yes" if screws == go else "no"
