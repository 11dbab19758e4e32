"""Splined parts and a keyed shaft. Each reading is searched for on the part's own outline."""

import cmath
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

_HALVINGS = 44


def _first(holds: Callable[[float], bool], low: float, high: float) -> float:
    """Find where something that is false at `low` and true at `high` begins to hold."""
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        low, high = (low, middle) if holds(middle) else (middle, high)
    return high


def _least(curve: Callable[[float], float], low: float, high: float) -> float:
    """Find the lowest value of a curve that falls and then rises."""
    return curve(_first(lambda at: curve(at + 1e-6) > curve(at), low, high))


@dataclass(frozen=True)
class StraightShaft:
    """A straight-sided shaft. Splines count from 0, and angles are in radians."""

    minor: float
    major: float
    widths: Sequence[float]
    errors: Sequence[float]
    """How far each spline's centre plane lies ahead of its place, in arc seconds."""

    def angle(self, spline: int) -> float:
        """Return the head's angle at which a spline's centre plane is level."""
        error = math.radians(self.errors[spline % len(self.widths)] / 3600)
        return math.tau * spline / len(self.widths) + error

    def flank_height(self, spline: int, head: float, stylus: float, sense: int = 1) -> float:
        """Return the height of a spline's upper flank, at a level distance from the axis."""
        slope = sense * (head - self.angle(spline))
        return stylus * math.tan(slope) + self.widths[spline % len(self.widths)] / 2 / math.cos(
            slope
        )

    def nulled(self, spline: int, stylus: float, sense: int = 1) -> float:
        """Return the head's angle that lifts a flank as high as the first one stood when level."""
        level, near = self.widths[0] / 2, self.angle(spline)

        def reached(head: float) -> bool:
            return sense * (self.flank_height(spline, head, stylus, sense) - level) >= 0

        return _first(reached, near - 0.1, near + 0.1)

    def enters(self, slot: float) -> bool:
        """Try a perfect hub with slots of this width, turned every way."""

        def widest_corner(turn: float) -> float:
            return max(
                abs((corner * cmath.rect(1, math.radians(error / 3600) - turn)).imag)
                for width, error in zip(self.widths, self.errors, strict=True)
                for side in (-width / 2, width / 2)
                for corner in [complex(math.sqrt(self.major**2 / 4 - side**2), side)]
            )

        return _least(widest_corner, -0.05, 0.05) <= slot / 2


@dataclass(frozen=True)
class InvolutePart:
    """An involute shaft or hub. A hub's spaces have the shape of a shaft's teeth."""

    module: float
    teeth: int
    width: float
    """Of each tooth of a shaft, or each space of a hub, on the pitch circle."""
    internal: bool = False
    pressure_angle: float = 30
    form_error: float = 0.0
    """The range of the flanks' displacements, which only a gauge with all its teeth feels."""

    def over_pins(self, pin: float) -> float:
        """Push two pins into the spaces most nearly opposite, and measure across them."""
        base, top = self._flank_ends

        def gap(radius: float) -> float:
            half = self._half_angle(radius)
            return half if self.internal else math.pi / self.teeth - half

        def is_free(centre: float) -> bool:
            nearest = _least(lambda at: abs(cmath.rect(at, gap(at)) - centre), base, top)
            return gap(centre) > 0 and nearest >= pin / 2

        centre = _first(lambda at: is_free(at) != self.internal, base, top)
        apart = abs(centre - cmath.rect(centre, math.tau * (self.teeth // 2) / self.teeth))
        return apart - pin if self.internal else apart + pin

    def span(self, count: int) -> float:
        """Close two parallel anvils on the outer flanks of some teeth or spaces."""
        middle = math.pi * (count - 1) / self.teeth
        return -2 * _least(
            lambda at: -at * math.sin(middle + self._half_angle(at)), *self._flank_ends
        )

    def mates(self, gauge: float) -> bool:
        """Try a perfect mate of this width."""
        if self.internal:
            return self.width - self.form_error >= gauge
        return self.width + self.form_error <= gauge

    @property
    def _flank_ends(self) -> tuple[float, float]:
        radius = self.module * self.teeth / 2
        return radius * math.cos(math.radians(self.pressure_angle)), radius + 2 * self.module

    def _half_angle(self, radius: float) -> float:
        """Unwind a string from the base circle, out to the pitch circle and to this radius."""
        base, diameter = self._flank_ends[0], self.module * self.teeth

        def polar(at: float) -> float:
            string = math.sqrt(at**2 - base**2)
            return string / base - math.atan2(string, base)

        return self.width / diameter + polar(diameter / 2) - polar(radius)


@dataclass(frozen=True)
class KeyedShaft:
    """A shaft with a slot."""

    diameter: float
    width: float
    floor: float
    """The distance of the slot's floor from the axis."""
    offset: float = 0.0
    """Of the slot's mid-plane from the axis."""

    @property
    def across(self) -> float:
        """From the floor to the far side."""
        return self.floor + self.diameter / 2

    @property
    def below_edges(self) -> float:
        """From a straight edge across the slot to its floor."""
        return math.sqrt(self.diameter**2 - self.width**2) / 2 - self.floor

    def lower_side(self, *, turned: bool) -> float:
        """Return the height above the axis of the side that faces up when the slot is level."""
        return (-self.offset if turned else self.offset) - self.width / 2
