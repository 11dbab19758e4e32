"""Three spindle brackets. The second has a three-lobed journal, and the third a twisted foot."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from decimal import Decimal
from random import Random
from typing import ClassVar

from simulators.demos.bench import DemoBench, Hookup, Task
from simulators.demos.hookups import digimatic, nd28x
from simulators.gauge import Settings
from simulators.parts.form import LobedSection, WarpedFace
from simulators.parts.shaft import VirtualShaft

_PRELOAD = 0.5
_SCANNED = range(0, 361, 10)


@dataclass(frozen=True)
class VirtualBracket:
    """A journal with a collar, a foot, a guideway and a dowel pin."""

    journal: VirtualShaft
    section: LobedSection
    collar: LobedSection
    way: WarpedFace
    foot: WarpedFace
    pin_centre: complex
    pin: float = 7.98


_GOOD = VirtualBracket(
    VirtualShaft(39.991, taper=0.003, ovality=0.002),
    LobedSection(39.991, 3, lobing=0.004, eccentricity=0.02),
    LobedSection(50, 2, lobing=0.003, eccentricity=0.006),
    WarpedFace(400, 40, bow=0.008, tilt=0.0001),
    WarpedFace(100, 50, bow=0.003, twist=0.004, tilt=0.0002),
    30.025 + 20.015j,
)


class FormBench(DemoBench[VirtualBracket]):
    """Form and position of a bracket, with an indicator, a rotary table and an autocollimator."""

    plan: ClassVar = {
        "name": "Spindle bracket",
        "inspect": [
            {"name": "journal", "procedure": "cylinder", "size": "40h6"}
            | {"ovality": "grade 5", "profile": "grade 5"},
            {"name": "seat", "procedure": "roundness", "tolerance": "grade 6", "diameter": 40}
            | {"method": "scan", "points": 36},
            {"name": "collar", "procedure": "runout", "tolerance": 0.03, "points": 8},
            {"name": "way", "procedure": "straightness", "tolerance": 0.02}
            | {"length": 400, "step": 100, "method": "autocollimator"},
            {"name": "foot", "procedure": "flatness", "tolerance": "grade 7"}
            | {"length": 100, "width": 50, "step": 50},
            {"name": "dowel", "procedure": "position", "size": "8h9", "x": 30, "y": 20}
            | {"tolerance": 0.05, "modifier": "MMC"},
        ],
    }
    parts = (
        _GOOD,
        replace(_GOOD, section=replace(_GOOD.section, lobing=0.013)),
        replace(_GOOD, foot=replace(_GOOD.foot, twist=0.02)),
    )

    def hook_up(self) -> dict[str, Hookup]:
        return {
            "micrometer": digimatic(Settings(noise=0.0003)),
            "indicator": nd28x(Settings(noise=0.0001, resolution=Decimal("0.0001"))),
            "head": nd28x(Settings(unit="deg")),
            "autocollimator": nd28x(Settings(unit="deg", resolution=Decimal("0.00001"))),
            "stage_x": nd28x(Settings()),
            "stage_y": nd28x(Settings()),
        }

    def random_part(self, random: Random, *, good: bool) -> VirtualBracket:
        # Each error as a share of its tolerance.
        shares = [random.uniform(0, 0.5) for _ in range(6)]
        if not good:
            shares[random.randrange(len(shares))] = random.uniform(1.5, 3)
        taper, lobing, offset, bow, twist, shift = shares
        return VirtualBracket(
            VirtualShaft(39.992, taper=0.010 * taper),
            replace(_GOOD.section, lobes=random.choice((2, 3, 5)), lobing=0.008 * lobing),
            LobedSection(50, eccentricity=0.015 * offset),
            replace(_GOOD.way, bow=0.02 * bow),
            replace(_GOOD.foot, bow=0, twist=0.012 * twist),
            30 + 20j + 0.035 * shift * 1j ** random.uniform(0, 4),
        )

    def feature(self, part: VirtualBracket, task: Task) -> float:
        index = task.index - 1
        match task.name:
            case "journal.size":
                return part.journal.across(along=index // 2 / 2, direction=90 * (index % 2))
            case "collar.point":
                return _PRELOAD + part.collar.from_axis(45 * index) - part.collar.diameter / 2
            case "way.slope":
                return part.way.slope((100 * index, 0), (100 * index + 100, 0))
            case "foot.point":
                return _PRELOAD + part.foot.height(50 * (index % 3), 50 * (index // 3))
        return {"size": part.pin, "x": part.pin_centre.real, "y": part.pin_centre.imag}[task.last]

    def trace(self, part: VirtualBracket, task: Task) -> Iterable[float]:
        if task.role == "head":
            return [turned % 360 for turned in _SCANNED]
        return [_PRELOAD + part.section.from_axis(turned) - 20 for turned in _SCANNED]
