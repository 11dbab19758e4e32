"""What a demo is: virtual gauges, and hands that put the right feature under them."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import ClassVar

from simulators.gauge import VirtualGauge


@dataclass(frozen=True)
class Hookup:
    """A virtual gauge and its entry in a bench file, but for the port."""

    gauge: VirtualGauge
    entry: Mapping[str, object]


@dataclass
class DemoBench:
    """Base class of demos. The plan is `configs/plans/<plan>.toml`."""

    plan: ClassVar[str]
    part_count: ClassVar[int]
    hookups: Mapping[str, Hookup] = field(default_factory=dict)

    def present(self, part: int, step: str, role: str) -> None:
        """Hold the feature that a step names, on the part with this number, to a gauge."""
        name, _, index = re.sub(r"\]$", "", step).partition("[")
        size = self.feature(part % self.part_count, name, int(index) if index.isdigit() else 1)
        self.hookups[role].gauge.touching = lambda: size

    def feature(self, part: int, name: str, index: int) -> float:
        """Return the true size that the gauge meets in a step."""
        raise NotImplementedError
