"""A two-start ZI worm, which is the virtual gear with two teeth and a steep helix."""

import math
from dataclasses import replace
from random import Random
from typing import ClassVar

from simulators.demos.bench import DemoBench, Hookup, Task
from simulators.demos.gear_head import probe
from simulators.parts.gear import FLANKS, Flank, VirtualGear

_MODULE, _STARTS, _DIAMETER, _WIRE, _LENGTH = 4.0, 2, 40.0, 7.0, 60.0
_LEAD_ANGLE = math.atan(_STARTS * _MODULE / _DIAMETER)
_RUNOUT_PLACES = 8

SOUND = VirtualGear(
    _MODULE * math.cos(_LEAD_ANGLE),
    _STARTS,
    _LENGTH,
    helix_angle=90 - math.degrees(_LEAD_ANGLE),
    thickness=-0.11,
    eccentricity=0.003,
)
_FAULTS = (
    replace(SOUND, pitch_errors=dict.fromkeys(FLANKS, (0.0, 0.15))),
    replace(SOUND, eccentricity=0.02),
    replace(SOUND, thickness=0.0),
)


def thread_position(worm: VirtualGear, thread: int, flank: Flank) -> float:
    """Find where along the axis a flank crosses one line of the reference cylinder."""
    along = 0.0
    for _ in range(4):
        turned = worm.flank_angle(2 - thread, flank, worm.radius, along)
        along -= turned * worm.radius * math.tan(_LEAD_ANGLE)
    return along


class WormBench(DemoBench[VirtualGear]):
    """A worm's axial pitch, runout and size over wires."""

    plan: ClassVar = {
        "name": "Worm",
        "inspect": [
            {
                "name": "worm",
                "procedure": "worm",
                "module": _MODULE,
                "starts": _STARTS,
                "form": "ZI",
            }
            | {"reference_diameter": _DIAMETER, "wire": _WIRE, "over_wires": "50.3 -0.2"}
            | {"axial_pitch": "12um", "cumulative_pitch": "22um", "runout": "18um"}
        ],
    }
    parts = (SOUND, _FAULTS[0])

    def hook_up(self) -> dict[str, Hookup]:
        return {role: probe() for role in ("scale", "indicator", "micrometer")}

    def random_part(self, random: Random, *, good: bool) -> VirtualGear:
        return replace(SOUND if good else random.choice(_FAULTS), direction=random.uniform(0, 360))

    def feature(self, part: VirtualGear, task: Task) -> float:
        if task.role == "scale":
            return thread_position(part, task.index, "left" if "left" in task.name else "right")
        if task.role == "micrometer":
            return part.ball_seat(1, _WIRE)[0] + part.ball_seat(2, _WIRE)[0] + _WIRE
        turned = replace(part, direction=part.direction - 360 * task.index / _RUNOUT_PLACES)
        return turned.ball_seat(2 if "start2" in task.name else 1, _WIRE)[0]
