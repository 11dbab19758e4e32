"""Three new master gears made for class 7: one is kept, one downgraded and one rejected."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from random import Random
from typing import ClassVar

from simulators.demos.bench import DemoBench, Hookup, Task
from simulators.demos.gear_head import head, on_the_head, probe
from simulators.demos.hookups import digimatic
from simulators.gauge import Settings
from simulators.instruments.line import Line
from simulators.parts import gear_size
from simulators.parts.gear import FLANKS, Flank
from simulators.parts.gear_on_tester import double_flank
from simulators.parts.master_gear import VirtualMaster
from simulators.parts.shaft import VirtualShaft

_MODULE, _TEETH, _FACE_WIDTH, _BORE = 9, 20, 40, 40
_ADDENDUM, _ROLLER, _SETTING_ROLLER, _BLOCKS = 10.35, 16.565, 9.43, 26.569
_PITCHES_SPANNED = 2
_PRELOAD, _ROOM = 1.0, 20.6
_THERMOMETER = {"driver": "line", "request": "SEND\r", "terminator": "\r\n", "unit": "degC"}


def good_master(random: Random) -> VirtualMaster:
    """Grind a master that is well within class 7."""
    return VirtualMaster(
        _MODULE,
        _TEETH,
        _FACE_WIDTH,
        thickness=random.uniform(0.002, 0.006),
        eccentricity=random.uniform(0.001, 0.002),
        direction=random.uniform(0, 360),
        pitch_errors={
            flank: [random.uniform(-0.0004, 0.0004) for _ in range(_TEETH)] for flank in FLANKS
        },
        profile_slope=random.uniform(-0.001, 0.001),
        profile_form=random.uniform(0.0003, 0.0006),
        helix_slope=random.uniform(-0.004, 0.004),
        addendum=_ADDENDUM - 0.015,
        bore=VirtualShaft(_BORE + 0.0025, taper=0.001, ovality=0.0005),
        tip_eccentricity=0.003,
        hub_wobble=0.004,
        mandrel_eccentricity=0.001,
    )


_FAULTS: tuple[Callable[[VirtualMaster], VirtualMaster], ...] = (
    lambda gear: replace(gear, hub_wobble=0.009),
    lambda gear: replace(gear, eccentricity=0.02),
    lambda gear: replace(gear, profile_slope=0.012),
    lambda gear: replace(gear, helix_slope=0.015),
    lambda gear: replace(gear, thickness=-0.2),
    lambda gear: replace(gear, bore=VirtualShaft(_BORE + 0.0065)),
    lambda gear: replace(gear, corroded=True),
)
_GOOD = good_master(Random(1))  # noqa: S311


class MasterGear(DemoBench[VirtualMaster]):
    """All 14 elements of a master gear, down to its class."""

    plan: ClassVar = {
        "name": "Master gear",
        "inspect": [
            {"procedure": "master-gear", "module": _MODULE, "teeth": _TEETH, "marked_class": "7"}
            | {"verification": "new", "bore": _BORE, "face_width": _FACE_WIDTH, "roller": _ROLLER}
            | {"name": "master", "involute_tester": "fellows-disc"}
        ],
    }
    parts = (_GOOD, _FAULTS[0](_GOOD), _FAULTS[1](_GOOD))

    def hook_up(self) -> dict[str, Hookup]:
        roles = ("indicator", "comparator", "bore_gauge", "base_pitch_gauge", "tangential_gauge")
        return {role: probe() for role in roles} | {
            "head": head(),
            "micrometer": digimatic(Settings(noise=0.001)),
            "thermometer": Hookup(Line(), _THERMOMETER | {"pattern": r"VAL (\S+) mm"}),
        }

    def random_part(self, random: Random, *, good: bool) -> VirtualMaster:
        gear = good_master(random)
        return gear if good else random.choice(_FAULTS)(gear)

    def answer(self, part: VirtualMaster, task: Task) -> str:
        return "no" if task.last == "appearance" and part.corroded else "yes"

    def feature(self, part: VirtualMaster, task: Task) -> float:
        if task.last in ("highest", "lowest"):
            return (max if task.last == "highest" else min)(_sweep(part, task))
        number = 1 if task.last == "closing" else task.index
        mounted = part.mounted(_number(task, "mounting"))
        section, direction = ((0, 0), (0.5, 0), (0.5, 90), (1, 0))[(number - 1) % 4]
        readings: dict[str, Callable[[], float]] = {
            "temperature": lambda: _ROOM,
            "master": lambda: _BORE,
            "diameter": lambda: part.bore.across(section, direction),
            "over_balls": lambda: gear_size.over_balls(part, number, _ROLLER),
            "blocks": lambda: _BLOCKS,
            "first": lambda: min(part.base_pitch_sweep(1, _flank(task))),
            "tip_diameter": lambda: 2 * part.tip_radius,
            "roller": lambda: gear_size.tangential_on_roller(part, _SETTING_ROLLER),
            "tangential": lambda: gear_size.tangential(part, number) + part.tip_rise(number),
        }
        if task.last in readings:
            return readings[task.last]()
        if _element(task) == "tip_runout":
            return _PRELOAD + mounted.tip_rise(number)
        if task.role == "comparator":
            first = 1 + (number - 1) * _PITCHES_SPANNED
            return mounted.span_arc(first, _flank(task), _PITCHES_SPANNED)
        return on_the_head(mounted, task)


def _sweep(gear: VirtualMaster, task: Task) -> Sequence[float]:
    """Return what the pointer passes through while something is turned, rocked or traced."""
    mounted, tooth = gear.mounted(_number(task, "mounting")), _number(task, "tooth")
    sweeps: dict[str, Callable[[], Sequence[float]]] = {
        "mandrel": lambda: (-gear.mandrel_eccentricity, gear.mandrel_eccentricity),
        "hub_face_runout": lambda: (0, gear.hub_wobble),
        "base_pitch": lambda: gear.base_pitch_sweep(_number(task, "pitch"), _flank(task)),
        "profile": lambda: mounted.profile_sweep(tooth, _flank(task)),
        "helix": lambda: mounted.helix_sweep(tooth, _flank(task)),
        "centre_distance_variation": lambda: [double_flank(gear, at) for at in range(0, 360, 7)],
    }
    return sweeps[_element(task)]()


def _element(task: Task) -> str:
    return task.name.split(".")[1]


def _number(task: Task, what: str) -> int:
    match = re.search(rf"\.{what}_([0-9]+)\.", task.name)
    return int(match[1]) if match else 1


def _flank(task: Task) -> Flank:
    return "left" if ".left." in task.name else "right"
