"""A turned face, by a stylus trace, a tester's figure and a light section."""

from collections.abc import Iterable
from decimal import Decimal
from random import Random
from typing import ClassVar

from simulators.demos.bench import DemoBench, Hookup, Task
from simulators.demos.hookups import digimatic, nd28x
from simulators.gauge import Settings
from simulators.parts.surface import TurnedSurface

_NOSE, _OBJECTIVE = 0.4, 20
_SPACING, _SAMPLES = 0.005, 642


class TurnedFace(DemoBench[TurnedSurface]):
    """A turned face by stylus trace, roughness tester and light section."""

    plan: ClassVar = {
        "name": "Turned face",
        "inspect": [
            {"name": "trace", "procedure": "roughness", "roughness": "Ra 1.6; Rz 6.3; t50 15 ISO"}
            | {"method": "profile", "lengths": 2},
            {"name": "tester", "procedure": "roughness", "roughness": "Ra 1.6", "count": 2},
            {"name": "section", "procedure": "roughness", "roughness": "Rz 6.3 GOST"}
            | {"method": "light-section", "magnification": _OBJECTIVE},
        ],
    }
    parts = (TurnedSurface(0.11, _NOSE), TurnedSurface(0.17, _NOSE))

    def hook_up(self) -> dict[str, Hookup]:
        def readout(resolution: str, noise: float = 0) -> Hookup:
            settings = Settings(resolution=Decimal(resolution), noise=noise)
            return nd28x(settings)

        return {
            "traverse": readout("0.0001"),
            "stylus": readout("0.00001", 0.00003),
            "roughness_tester": readout("0.00001", 0.00002),
            "eyepiece_drum": digimatic(Settings(noise=0.001)),
        }

    def random_part(self, random: Random, *, good: bool) -> TurnedSurface:
        feed = random.uniform(0.08, 0.125) if good else random.uniform(0.16, 0.22)
        return TurnedSurface(feed, _NOSE)

    def feature(self, part: TurnedSurface, task: Task) -> float:
        if task.role == "roughness_tester":
            return part.mean_deviation()
        along = part.feed * (task.index + (0.5 if task.last == "peak" else 0))
        return 2 + part.in_light_section(along, _OBJECTIVE)

    def trace(self, part: TurnedSurface, task: Task) -> Iterable[float]:
        positions = [_SPACING * index for index in range(_SAMPLES)]
        return positions if task.role == "traverse" else map(part.height, positions)
