"""The virtual gear as a master: longer teeth, a bore, tips and a hub face, and a mandrel."""

import cmath
import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

from simulators.parts.gear import SIDE, Flank, VirtualGear
from simulators.parts.shaft import VirtualShaft

_SAMPLES = 24


@dataclass(frozen=True, kw_only=True)
class VirtualMaster(VirtualGear):
    """Lengths are in mm."""

    addendum: float
    """As the tips were ground."""
    bore: VirtualShaft
    tip_eccentricity: float = 0.0
    """Of the tip circle, towards tooth 1."""
    hub_wobble: float = 0.0
    mandrel_eccentricity: float = 0.0
    """Towards tooth 1 in the first mounting."""
    corroded: bool = False

    @cached_property
    def tip_radius(self) -> float:
        """The radius of the tip circle."""
        return self.radius + self.addendum

    def mounted(self, mounting: int) -> Self:
        """Return the gear as it runs on the mandrel; the second mounting is half a turn on."""
        mandrel = self.mandrel_eccentricity * (-1 if mounting == 2 else 1)
        centre = cmath.rect(self.eccentricity, math.radians(self.direction)) + mandrel
        return replace(
            self,
            eccentricity=abs(centre),
            direction=math.degrees(cmath.phase(centre)),
            tip_eccentricity=self.tip_eccentricity + mandrel,
        )

    def tip_rise(self, tooth: int) -> float:
        """Return how far a tip stands outside the circle that is centred on the axis."""
        return self.tip_eccentricity * math.cos(2 * math.pi * (tooth - 1) / self.teeth)

    def span_arc(self, tooth: int, flank: Flank, pitches: int) -> float:
        """Return the arc of the reference circle from a flank to a later like one."""
        first, last = (self.flank_angle(at, flank, self.radius) for at in (tooth, tooth + pitches))
        return self.radius * (last - first)

    def base_pitch_sweep(self, tooth: int, flank: Flank) -> list[float]:
        """Return the base pitches that a gauge meets as the gear is rocked."""
        pitch, middle = 2 * math.pi * self.base_radius / self.teeth, self.roll(self.radius)
        side = SIDE[flank]
        return [
            pitch
            + side * self.excess(tooth + 1, flank, roll + side * pitch / 2)
            - side * self.excess(tooth, flank, roll - side * pitch / 2)
            for roll in (middle + share * pitch for share in (-0.1, 0, 0.1))
        ]

    def profile_sweep(self, tooth: int, flank: Flank) -> list[float]:
        """Return what an involute tester shows from root to tip."""
        foot, tip = self.roll(self.radius - self.module / 2), self.roll(self.tip_radius)
        return [self.excess(tooth, flank, roll) for roll in _evenly(foot, tip)]

    def helix_sweep(self, tooth: int, flank: Flank) -> list[float]:
        """Return what a probe shows along the face, short of its ends."""
        reach, roll = self.face_width / 2 - 1, self.roll(self.radius)
        return [self.excess(tooth, flank, roll, along) for along in _evenly(-reach, reach)]


def _evenly(first: float, last: float) -> list[float]:
    return [first + (last - first) * number / _SAMPLES for number in range(_SAMPLES + 1)]
