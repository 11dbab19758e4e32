"""One gear under every kind of instrument: a sound one, a nicked one and an eccentric one."""

from collections.abc import Iterable
from random import Random
from typing import ClassVar

from simulators.demos import gear_parts as gears
from simulators.demos.bench import DemoBench, Hookup, Task
from simulators.demos.gear_head import head, on_the_head, probe
from simulators.demos.gear_tester import tester_hookups, tester_trace
from simulators.parts.gear import VirtualGear
from simulators.parts.gear_size import over_balls

_BALL = 5.25
_IDLE_AXIS = {"tester_angle": "tester_travel", "tester_travel": "tester_angle"}
_SOUND = gears.good_gear(Random(1))  # noqa: S311
_FAULTS = (
    *(gears.nicked, gears.eccentric, gears.misindexed),
    *(gears.thick, gears.wrong_profile, gears.wrong_helix),
)


class WholeGear(DemoBench[VirtualGear]):
    """A whole gear, by the complex that the station proposes for a dividing head and a tester."""

    plan: ClassVar = {
        "name": "Gear",
        "inspect": [
            {"name": "gear", "procedure": "gear", **gears.drawing()}
            | {"limits": "thickness=4.55..4.63; Fr=32"}
            | {"accuracy": "ISO 1328-1:2013 class 7; ISO 1328-2:1997 grade 7"}
            | {"settings": "pitch.method=angle"}
        ],
    }
    sets: ClassVar = {"balls": (_BALL,)}
    parts = (_SOUND, gears.nicked(_SOUND), gears.eccentric(_SOUND))

    def hook_up(self) -> dict[str, Hookup]:
        by_hand = {"micrometer": probe(), "indicator": probe(), "head": head()}
        return by_hand | tester_hookups("angle", "travel")

    def random_part(self, random: Random, *, good: bool) -> VirtualGear:
        gear = gears.good_gear(random)
        return gear if good else random.choice(_FAULTS)(gear)

    def feature(self, part: VirtualGear, task: Task) -> float:
        if task.role == "micrometer":
            return over_balls(part, task.index, _BALL)
        return on_the_head(part, task)

    def trace(self, part: VirtualGear, task: Task) -> Iterable[float]:
        return tester_trace(part, task)

    def present(self, part: VirtualGear, step: str, role: str, *, scanning: bool = False) -> None:
        if role in _IDLE_AXIS:
            self.hookups[_IDLE_AXIS[role]].hold(lambda: 0.0)
        super().present(part, step, role, scanning=scanning)
