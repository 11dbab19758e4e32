"""A gearbox's stack: the shim for its end play, and a collar that no micrometer reaches."""

from dataclasses import dataclass
from random import Random
from typing import ClassVar

from simulators.demos.bench import DemoBench, Hookup, Task, made_to
from simulators.demos.hookups import digimatic
from simulators.gauge import Settings


@dataclass(frozen=True)
class VirtualGearbox:
    """The shaft is a shank with a collar on its end."""

    housing: float
    gear: float
    spacer: float
    shank: float
    collar: float


class Gearbox(DemoBench[VirtualGearbox]):
    """Dimension chains: the shim for a gearbox's end play, and a collar by difference."""

    plan: ClassVar = {
        "name": "Gearbox",
        "inspect": [
            {"name": "end_play", "procedure": "chain", "file": "example:end-play.toml"},
            {"name": "collar", "procedure": "chain", "closing": "8 ±0.05"}
            | {"formula": "overall - shank", "links": {"overall": "68", "shank": "60 ±0.1"}},
        ],
    }
    parts = (
        VirtualGearbox(100.12, 39.93, 56.88, 60.03, 8.01),
        VirtualGearbox(100.03, 39.98, 56.97, 59.95, 8.08),
        VirtualGearbox(100.20, 39.86, 56.84, 60.01, 7.98),
    )

    def hook_up(self) -> dict[str, Hookup]:
        return {role: digimatic(Settings(noise=0.001)) for role in ("micrometer", "depth_gauge")}

    def random_part(self, random: Random, *, good: bool) -> VirtualGearbox:
        zones = (100, 100.22), (39.84, 40), (56.81, 57), (59.9, 60.1), (7.95, 8.05)
        return VirtualGearbox(*made_to(zones, random, good=good))

    def feature(self, part: VirtualGearbox, task: Task) -> float:
        if task.last == "overall":
            return part.shank + part.collar
        return float(getattr(part, task.last))
