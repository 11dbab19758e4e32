"""A thread as a pair of helical surfaces. Probes are seated on them by search, not by formula."""

import math
from collections.abc import Callable
from dataclasses import dataclass

_SEARCH_STEPS = 60


@dataclass(frozen=True)
class VirtualThread:
    """A symmetric thread; the groove is half a pitch wide at `pitch_diameter`."""

    major_diameter: float
    pitch_diameter: float
    pitch: float
    angle: float = 60.0
    starts: int = 1
    internal: bool = False

    def over_wires(self, wire: float) -> float:
        """Return the size over wires on opposite sides, or across two balls in a nut."""
        return 2 * self.seat_radius(wire) + wire

    def seat_radius(self, probe: float) -> float:
        """Find how far from the axis a ball's centre lies when it touches both flanks."""
        outward = -1 if self.internal else 1
        apex = self.pitch_diameter / 2 - outward * self.pitch / 4 / math.tan(self._half_angle)
        tight, loose = apex, apex + outward * probe / math.sin(self._half_angle)
        for _ in range(_SEARCH_STEPS):
            radius = (tight + loose) / 2
            if self._distance_to_flank(radius, apex, outward) < probe / 2:
                tight = radius
            else:
                loose = radius
        return (tight + loose) / 2

    @property
    def _half_angle(self) -> float:
        return math.radians(self.angle / 2)

    def _distance_to_flank(self, radius: float, apex: float, outward: int) -> float:
        rise = self.pitch * self.starts / (2 * math.pi)

        def distance(turn: float) -> float:
            # In the axial plane at `turn` the flank is a straight line through the groove's apex.
            beside = radius * math.sin(turn)
            depth = outward * (radius * math.cos(turn) - apex)
            within = depth * math.sin(self._half_angle) + rise * turn * math.cos(self._half_angle)
            return math.hypot(beside, within)

        return _least(distance, -0.3, 0.3)


def _least(function: Callable[[float], float], low: float, high: float) -> float:
    for _ in range(_SEARCH_STEPS):
        left, right = low + (high - low) * 0.382, high - (high - low) * 0.382
        low, high = (low, right) if function(left) < function(right) else (left, high)
    return function(low)
