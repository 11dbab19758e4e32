"""A thread as a pair of helical surfaces. Probes are seated on them by search, not by formula."""

import math
from collections.abc import Callable
from dataclasses import dataclass

RIGHT, LEFT = 1, -1
"""The flanks of a ridge, by the way that they face along the axis."""

_SEARCH_STEPS = 36
_GOLDEN = (math.sqrt(5) - 1) / 2


@dataclass(frozen=True)
class VirtualThread:
    """A thread as it was cut; ridge and groove are equally wide at `pitch_diameter`."""

    major_diameter: float
    pitch_diameter: float
    pitch: float
    """The nominal pitch."""
    angle: float = 60.0
    starts: int = 1
    internal: bool = False
    minor_diameter: float = 0.0
    pitch_error: float = 0.0
    """What each pitch is too long by."""
    right_error: float = 0.0
    """What the right half angle is too large by, in minutes."""
    left_error: float = 0.0

    @property
    def actual_pitch(self) -> float:
        return self.pitch + self.pitch_error

    @property
    def rise(self) -> float:
        """The advance in one radian."""
        return self.actual_pitch * self.starts / (2 * math.pi)

    def half_angle(self, flank: int) -> float:
        """Return a flank's actual angle in radians."""
        error = self.right_error if flank == RIGHT else self.left_error
        return math.radians(self.angle / 2 + error / 60)

    def flank_at(self, flank: int, radius: float) -> float:
        """Return how far a flank lies from the middle of its ridge, in the axial plane."""
        height = self._outward * (radius - self.pitch_diameter / 2)
        return self.actual_pitch / 4 - height * math.tan(self.half_angle(flank))

    def over_wires(self, wire: float) -> float:
        """Return the size over wires on opposite sides, or across two balls in a nut."""
        over = 2 * self.seat_radius(wire) + wire
        # Sunken wires leave the anvils on the crests, and small balls stop at a nut's root.
        return min(over, self.major_diameter) if self.internal else max(over, self.major_diameter)

    def over_two_wires(self, wire: float) -> float:
        """Return the size between anvils that have tilted onto two wires."""
        stagger = math.remainder(self.rise * math.pi, self.actual_pitch)
        return math.hypot(2 * self.seat_radius(wire), stagger) + wire

    def over_one_wire(self, wire: float) -> float:
        """Return the size from one wire to the opposite crests."""
        return self.seat_radius(wire) + wire / 2 + self.major_diameter / 2

    def seat_radius(self, probe: float) -> float:
        """Find how far from the axis a ball's centre lies when it touches both flanks."""

        def play(radius: float) -> float:
            held = sum(self._held_off(flank, radius, probe / 2) for flank in (RIGHT, LEFT))
            return self.actual_pitch - held

        middle, reach = self.pitch_diameter / 2, probe / math.sin(self.half_angle(RIGHT))
        return root(play, middle - self._outward * self.pitch, middle + self._outward * reach)

    def mating_diameter(self, pitches: int, toward_crest: float, toward_root: float) -> float:
        """Find the pitch diameter of the perfect thread that just screws over so many pitches.

        Its flanks reach the given distances from the pitch line, as those of a gauge do.
        """
        slope = math.tan(math.radians(self.angle / 2))

        def excess(flank: int, ridge: int, height: float) -> float:
            actual = self.flank_at(flank, self.pitch_diameter / 2 + self._outward * height)
            return flank * ridge * self.pitch_error + actual - (self.pitch / 4 - height * slope)

        corners = [(ridge, up) for ridge in (0, pitches) for up in (toward_crest, -toward_root)]
        widening = sum(max(excess(flank, *at) for at in corners) for flank in (RIGHT, LEFT))
        return self.pitch_diameter + self._outward * widening / slope

    @property
    def _outward(self) -> int:
        return -1 if self.internal else 1

    def _held_off(self, flank: int, radius: float, ball_radius: float) -> float:
        """Find how near along the axis a ball's centre can come to the middle of a ridge."""
        cosine = math.cos(self.half_angle(flank))

        def touching(turn: float) -> float:
            # The axial plane at `turn` cuts the flank in a line and the ball in a circle.
            circle = math.sqrt(max(0, ball_radius**2 - (radius * math.sin(turn)) ** 2))
            line = self.flank_at(flank, radius * math.cos(turn)) + self.rise * turn
            return line + circle / cosine

        widest = math.asin(min(1, ball_radius / radius))
        return greatest(touching, -widest, widest)


def root(function: Callable[[float], float], negative: float, positive: float) -> float:
    """Find a zero between two places where the function has these signs."""
    for _ in range(_SEARCH_STEPS):
        middle = (negative + positive) / 2
        negative, positive = (middle, positive) if function(middle) < 0 else (negative, middle)
    return (negative + positive) / 2


def greatest(function: Callable[[float], float], low: float, high: float) -> float:
    """Find the value at a function's one summit, by golden section."""
    inner = low + (high - low) * _GOLDEN
    best = function(inner)
    for _ in range(_SEARCH_STEPS):
        other = high - (high - low) * _GOLDEN
        if (value := function(other)) > best:
            high, inner, best = inner, other, value
        else:
            low, high = high, other
    return best
