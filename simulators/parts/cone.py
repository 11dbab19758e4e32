"""A virtual cone and a virtual arc. Rollers and balls are moved until they touch."""

import cmath
import math
from collections.abc import Callable
from dataclasses import dataclass


@dataclass(frozen=True)
class VirtualCone:
    """A frustum by its end diameters. In an axial section, x is radial and y runs up the axis."""

    small: float
    large: float
    length: float

    def on_sine_bar(self, bar: float, stack: float, toward_large_end: float) -> float:
        """Give the height of the top line, so far along the plate from the small end."""
        # Turn the section until its lower line lies along the bar, which falls to the large end.
        lower = complex(self.length, (self.small - self.large) / 2)
        along_bar = complex(math.sqrt(bar**2 - stack**2), -stack)
        turn = cmath.rect(1, cmath.phase(along_bar) - cmath.phase(lower))
        start, end = 1j * self.small * turn, (lower + 1j * self.large) * turn
        return start.imag + toward_large_end * (end - start).imag / (end - start).real

    def over_rollers(self, roller: float, stack: float) -> float:
        """Give the size over two rollers on stacks, with the cone standing on its small end."""
        radius = roller / 2
        centre = _where(lambda x: self._outside(x, stack + radius) - radius, 0, 1000)
        return 2 * centre + roller

    def ball_depth(self, ball: float) -> float:
        """Give the depth from the large face to the top of a ball that lies in the cone."""
        radius = ball / 2
        centre = _where(lambda y: -self._outside(0, y) - radius, -1000, 1000)
        return self.length - centre - radius

    def _outside(self, x: float, y: float) -> float:
        """Give a point's distance from the side; it is negative inside the cone."""
        side = complex((self.large - self.small) / 2, self.length)
        return -(complex(x - self.small / 2, y) / side).imag * abs(side)


@dataclass(frozen=True)
class VirtualArc:
    """A segment that a flat cuts off a circle."""

    radius: float
    flat: float
    """The distance of the flat from the centre."""

    def point(self, name: str) -> complex:
        """Give the left or right end of the chord, its middle (base), or the crest."""
        end = _where(lambda x: math.hypot(x, self.flat) - self.radius, 0, self.radius)
        across = {"left": -end, "right": end}.get(name, 0)
        return complex(across, self.radius if name == "crest" else self.flat)


def _where(rising: Callable[[float], float], low: float, high: float) -> float:
    for _ in range(50):
        middle = (low + high) / 2
        low, high = (middle, high) if rising(middle) < 0 else (low, middle)
    return low
