"""A taper sleeve: its Morse shank on a sine bar and over rollers, its socket, and a round nose."""

from dataclasses import dataclass, replace
from decimal import Decimal
from random import Random
from typing import ClassVar

from simulators.demos.bench import DemoBench, Hookup, Task, made_to
from simulators.demos.hookups import digimatic, nd28x, opto_rs
from simulators.gauge import Settings
from simulators.parts.cone import VirtualArc, VirtualCone

_BAR, _SINE_STACK, _SPAN = 200, 10.38, 80
_ROLLER, _ROLLER_STACK = 10, 80
_BALLS = {"large_ball": 17, "small_ball": 15}
_SHANK_END, _SHANK_LENGTH, _SOCKET_FACE, _SOCKET_LENGTH = 26.073, 100, 17.78, 64
# How much the diameters differ over those lengths.
_SHANK_ZONE, _SOCKET_ZONE, _NOSE_ZONE = (5.1937, 5.2337), (3.1718, 3.1968), (7.95, 8.05)
_NOSE_FLAT = 1.5


@dataclass(frozen=True)
class Sleeve:
    """The three features of one part."""

    shank: VirtualCone
    socket: VirtualCone
    nose: VirtualArc


def _sleeve(shank_growth: float, socket_growth: float, nose: float) -> Sleeve:
    return Sleeve(
        VirtualCone(_SHANK_END, _SHANK_END + shank_growth, _SHANK_LENGTH),
        VirtualCone(_SOCKET_FACE - socket_growth, _SOCKET_FACE, _SOCKET_LENGTH),
        VirtualArc(nose, _NOSE_FLAT),
    )


_GOOD = _sleeve(5.209, 3.187, 8.012)


class TaperSleeve(DemoBench[Sleeve]):
    """A Morse sleeve by sine bar, rollers and balls, and a radius on the projector."""

    plan: ClassVar = {
        "name": "Taper sleeve",
        "inspect": [
            {"name": "shank", "procedure": "cone", "cone": "Morse 4 AT8"}
            | {"bar": _BAR, "stack": _SINE_STACK, "span": _SPAN},
            {"name": "rollers", "procedure": "cone", "cone": "Morse 4 AT8", "method": "rollers"}
            | {"roller": _ROLLER, "stack": _ROLLER_STACK, "diameter": "26.07 ±0.05", "count": 1},
            {"name": "socket", "procedure": "cone", "cone": "Morse 2 AT8 internal", **_BALLS},
            {"name": "nose", "procedure": "radius", "size": "R8 ±0.05", "count": 3},
        ],
    }
    parts = (_GOOD, _sleeve(5.181, 3.187, 8.004), replace(_GOOD, nose=VirtualArc(8.09, _NOSE_FLAT)))

    def hook_up(self) -> dict[str, Hookup]:
        def stage(seed: int) -> Hookup:
            return nd28x(Settings(noise=0.002, seed=seed))

        fine = Settings(noise=0.0002, resolution=Decimal("0.0001"))
        return {
            "indicator": opto_rs(fine),
            "micrometer": digimatic(Settings()),
            "depth_gauge": digimatic(Settings()),
            "stage_x": stage(1),
            "stage_y": stage(2),
        }

    def random_part(self, random: Random, *, good: bool) -> Sleeve:
        return _sleeve(*made_to((_SHANK_ZONE, _SOCKET_ZONE, _NOSE_ZONE), random, good=good))

    def feature(self, part: Sleeve, task: Task) -> float:
        if task.role == "indicator":
            moved = _SPAN if task.last == "large_end" else 0
            return part.shank.on_sine_bar(_BAR, _SINE_STACK, 10 + moved) - 25
        if task.role == "micrometer":
            return part.shank.over_rollers(_ROLLER, _ROLLER_STACK if task.last == "upper" else 0)
        if task.role == "depth_gauge":
            return part.socket.ball_depth(_BALLS[task.last])
        seen = part.nose.point(task.last) + complex(12, 3) + task.index * complex(0.7, 0.4)
        return seen.real if task.role == "stage_x" else seen.imag
