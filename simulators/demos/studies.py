"""Gauge studies of three micrometers: a sound one, one set wrongly, and one with no ratchet."""

from dataclasses import dataclass
from random import Random
from typing import ClassVar

from simulators.demos.bench import DemoBench, Hookup, Task
from simulators.demos.hookups import digimatic
from simulators.gauge import Settings

_BLOCKS = (5.0, 10.0, 15.0, 20.0, 25.0)
_SHAFTS = (24.912, 24.951, 24.889, 24.978, 24.934)


@dataclass(frozen=True)
class Micrometer:
    """Its errors, in mm."""

    zero_error: float = 0
    lead_error: float = 0
    """For each mm of the spindle's travel."""
    springing: float = 0
    """How much less it shows in a heavy hand."""

    def shows(self, size: float, *, heavy_hand: bool = False) -> float:
        """Close it on a size."""
        return size * (1 + self.lead_error) + self.zero_error - self.springing * heavy_hand


class Studies(DemoBench[Micrometer]):
    """Type 1, linearity and R&R studies of a micrometer, on gauge blocks and five shafts."""

    plan: ClassVar = {
        "name": "Micrometer for 25h11",
        "inspect": [
            {"size": "25h11", "resolution": 0.001} | study
            for study in (
                {"name": "type1", "procedure": "msa-type1", "reference": 25, "count": 25},
                {
                    "name": "linearity",
                    "procedure": "msa-linearity",
                    "references": "5; 10; 15; 20; 25",
                    "trials": 2,
                },
                {
                    "name": "rr",
                    "procedure": "msa-rr",
                    "operators": "Ann, Bob",
                    "parts": 5,
                    "trials": 2,
                },
            )
        ],
    }
    parts = (Micrometer(0.001), Micrometer(0.014), Micrometer(springing=0.012))

    def hook_up(self) -> dict[str, Hookup]:
        return {"micrometer": digimatic(Settings(noise=0.0006))}

    def random_part(self, random: Random, *, good: bool) -> Micrometer:
        if good:
            return Micrometer(random.uniform(-0.003, 0.003), random.uniform(-5e-5, 5e-5))
        error = random.uniform(0.02, 0.04)
        # The second is right at 25 mm only, so that nothing but the linearity study shows it.
        faults = Micrometer(error), Micrometer(error, -error / 25), Micrometer(springing=error)
        return random.choice(faults)

    def feature(self, part: Micrometer, task: Task) -> float:
        thing, _, number = task.last.partition("_")
        if thing == "part":
            return part.shows(_SHAFTS[int(number) - 1], heavy_hand=".Bob." in task.name)
        return part.shows(_BLOCKS[int(number or len(_BLOCKS)) - 1])
