"""A gear on a dividing head: its runout, its pitch in three ways, and then its mesh."""

import math
from dataclasses import replace
from random import Random
from typing import ClassVar

from simulators.demos.bench import DemoBench, Hookup, Task
from simulators.demos.gear_parts import drawing, eccentric, good_gear, misindexed, wrong_helix
from simulators.instruments.heidenhain_nd28x import HeidenhainNd28x, Nd28xSettings
from simulators.instruments.opto_rs import OptoRs
from simulators.parts import gear_on_head
from simulators.parts.gear import Flank, VirtualGear

_TEETH = 12
_PRELOAD = 1.0
_RUNOUT_BALL = 1.476
"""In modules."""
_MATE_THINNING = 0.1
_SETTING_ERROR = 2 / 3600
_GEAR = drawing(_TEETH) | {"accuracy": "ISO 1328-1:2013 class 7"}
_PAIR = drawing(_TEETH) | {"accuracy": "7-C GOST 1643"}


def probe() -> Hookup:
    """Build a length gauge that shows tenths of a micrometre."""
    settings = Nd28xSettings.model_validate({"resolution": "0.0001", "noise": 0.0001})
    return Hookup(HeidenhainNd28x(settings), {"driver": "heidenhain-nd28x"})


def head() -> Hookup:
    """Build a dividing head that shows arc seconds."""
    return Hookup(HeidenhainNd28x(Nd28xSettings(unit="dms")), {"driver": "heidenhain-nd28x"})


def on_the_head(gear: VirtualGear, task: Task) -> float:
    """Return what the indicator, the head or the comparator meets in a step of a round."""
    flank = _flank(task)
    number = gear.teeth + 1 if task.last == "closing" else task.index
    setting = 360 * (number - 1) / gear.teeth + _SETTING_ERROR * round(math.sin(number**2))
    if flank is None:
        return _PRELOAD + gear_on_head.ball_rise(gear, number, _RUNOUT_BALL * gear.module)
    if task.role == "comparator":
        return gear_on_head.pitch_chord(gear, number, flank)
    if task.role == "indicator":
        return _PRELOAD + gear_on_head.flank_rise(gear, number, flank, setting)
    if task.last == "angle":
        return setting % 360
    return gear_on_head.nulling_angle(gear, number, flank) % 360


def in_mesh(gear: VirtualGear, task: Task) -> float:
    """Return what a rule finds on the contact pattern, or a feeler in the mesh."""
    flank = _flank(task)
    if flank is None:
        return gear_on_head.backlash(gear, 1 + 3 * task.index, _MATE_THINNING)
    length, height = gear_on_head.contact_mark(gear, 1, flank)
    return {"extent": length, "height": height, "gap": 0.0}[task.last]


def _jamming(gear: VirtualGear) -> VirtualGear:
    """Leave the teeth so thick that they take up the backlash of the mate too."""
    return replace(gear, thickness=_MATE_THINNING)


def _flank(task: Task) -> Flank | None:
    sections = task.name.split(".")
    return "left" if "left" in sections else "right" if "right" in sections else None


class GearOnHead(DemoBench[VirtualGear]):
    """A pinion's runout and pitch on a dividing head, its contact pattern and its backlash."""

    plan: ClassVar = {
        "name": "Pinion on the dividing head",
        "inspect": [
            {"name": "runout", "procedure": "gear-runout"} | _GEAR,
            {"name": "set", "procedure": "gear-pitch", "flanks": "left"} | _GEAR,
            {"name": "nulled", "procedure": "gear-pitch", "flanks": "right", "method": "angle"}
            | _GEAR,
            {"name": "compared", "procedure": "gear-pitch", "method": "comparator"} | _GEAR,
            {"name": "contact", "procedure": "gear-contact"} | _PAIR,
            {"name": "mesh", "procedure": "gear-backlash", "centre_distance": 90} | _PAIR,
        ],
    }
    parts = (good_gear(Random(1), _TEETH), misindexed(good_gear(Random(2), _TEETH)))  # noqa: S311

    def hook_up(self) -> dict[str, Hookup]:
        by_hand = {role: Hookup(OptoRs(), {"driver": "opto-rs"}) for role in ("rule", "feeler")}
        return {"indicator": probe(), "comparator": probe(), "head": head()} | by_hand

    def random_part(self, random: Random, *, good: bool) -> VirtualGear:
        gear = good_gear(random, _TEETH)
        return gear if good else random.choice((eccentric, misindexed, wrong_helix, _jamming))(gear)

    def feature(self, part: VirtualGear, task: Task) -> float:
        return (in_mesh if task.role in ("rule", "feeler") else on_the_head)(part, task)
