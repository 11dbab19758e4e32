"""A turned diameter that is not quite a cylinder."""

import math
from dataclasses import dataclass


@dataclass(frozen=True)
class VirtualShaft:
    """`taper` is the change of diameter from end to end, `ovality` that around one section."""

    diameter: float
    taper: float = 0.0
    ovality: float = 0.0

    def across(self, along: float, direction: float = 0.0) -> float:
        """Return the two-point size at a share of the length, in a direction given in degrees."""
        oval = self.ovality / 2 * math.cos(2 * math.radians(direction))
        return self.diameter + self.taper * (along - 0.5) + oval
