"""A gear's tooth size by four hand gauges, and its base pitch."""

from random import Random
from typing import ClassVar

from simulators.demos import gear_parts
from simulators.demos.bench import DemoBench, Hookup, Task
from simulators.demos.hookups import digimatic, opto_rs
from simulators.gauge import Settings
from simulators.parts import gear_size
from simulators.parts.gear import VirtualGear

_GEAR = gear_parts.drawing() | {"accuracy": "8-7-7-Cb GOST 1643"}
_TEETH_SPANNED, _BALL, _BLOCKS = 3, 5.25, 8.856
_HEIGHT, _ROLLER = 2.243, 3.611
_PRELOAD = 0.5
_GOOD = gear_parts.good_gear(Random(1))  # noqa: S311


class GearSize(DemoBench[VirtualGear]):
    """Span, over balls, chord, tangential gauge and base pitch on one gear."""

    plan: ClassVar = {
        "name": "Gear, tooth size",
        "inspect": [
            {"name": "span", "procedure": "gear-span", **_GEAR, "count": 6},
            {"name": "balls", "procedure": "gear-over-balls", **_GEAR},
            {"name": "caliper", "procedure": "gear-chord", **_GEAR, "count": 2},
            {"name": "rack", "procedure": "gear-chord", **_GEAR, "method": "tangential"}
            | {"count": 2},
            {"name": "base", "procedure": "gear-base-pitch", **_GEAR, "flanks": "right"},
        ],
    }
    sets: ClassVar = {"balls": (4.0, _BALL, 7.0)}
    parts = (_GOOD, gear_parts.thick(_GOOD), gear_parts.misindexed(_GOOD))

    def hook_up(self) -> dict[str, Hookup]:
        hand_tools = {
            role: digimatic(Settings(noise=0.001)) for role in ("micrometer", "tooth_caliper")
        }
        return hand_tools | {
            role: opto_rs(Settings(noise=0.0003))
            for role in ("tangential_gauge", "base_pitch_gauge")
        }

    def random_part(self, random: Random, *, good: bool) -> VirtualGear:
        gear = gear_parts.good_gear(random)
        faults = (gear_parts.thick, gear_parts.misindexed, gear_parts.wrong_profile)
        return gear if good else random.choice(faults)(gear)

    def feature(self, part: VirtualGear, task: Task) -> float:
        on_roller = gear_size.tangential_on_roller(part, _ROLLER)
        return {
            "span": lambda: gear_size.span(part, task.index, _TEETH_SPANNED),
            "over_balls": lambda: gear_size.over_balls(part, task.index, _BALL),
            "tip_diameter": lambda: 2 * part.tip_radius,
            "chord": lambda: gear_size.chord(part, task.index, _HEIGHT),
            "roller": lambda: _PRELOAD,
            "tangential": lambda: _PRELOAD + gear_size.tangential(part, task.index) - on_roller,
            "blocks": lambda: _PRELOAD,
            "right": lambda: _PRELOAD + gear_size.base_pitch(part, task.index, "right") - _BLOCKS,
        }[task.last]()
