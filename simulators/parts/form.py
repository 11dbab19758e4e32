"""A section that is not quite round, and a face that is not quite flat."""

import cmath
import math
from dataclasses import dataclass


@dataclass(frozen=True)
class LobedSection:
    """`lobing` is the largest radius less the smallest; the centre is off the axis it turns on."""

    diameter: float
    lobes: int = 3
    lobing: float = 0.0
    eccentricity: float = 0.0

    def edge(self, direction: float) -> complex:
        """Return the edge's x and y in a direction from the section's centre, in degrees."""
        angle = math.radians(direction)
        radius = (self.diameter + self.lobing * math.cos(self.lobes * angle + 1)) / 2
        return self.eccentricity + cmath.rect(radius, angle)

    def from_axis(self, turned: float) -> float:
        """Return how far from the axis a probe meets the edge, with the part turned so far."""
        direction = turned
        for _ in range(4):
            missed = cmath.phase(self.edge(direction) / cmath.rect(1, math.radians(turned)))
            direction -= math.degrees(missed)
        return abs(self.edge(direction))


@dataclass(frozen=True)
class WarpedFace:
    """`bow` lifts the middle of the length; `twist` lifts two opposite corners above the others."""

    length: float
    width: float
    bow: float = 0.0
    twist: float = 0.0
    tilt: float = 0.0
    """How it lies on the plate: the rise per unit of length."""

    def height(self, x: float, y: float = 0.0) -> float:
        """Return the height at a place counted from a corner."""
        along, across = 2 * x / self.length - 1, 2 * y / self.width - 1
        return self.bow * (1 - along**2) + self.twist / 2 * along * across + self.tilt * x

    def slope(self, rear: tuple[float, float], front: tuple[float, float]) -> float:
        """Return the angle in degrees of a base whose feet stand at two places."""
        rise = self.height(*front) - self.height(*rear)
        return math.degrees(math.atan2(rise, math.dist(rear, front)))
