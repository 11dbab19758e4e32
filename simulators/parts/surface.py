"""A virtual turned surface: the scallops that a round tool nose leaves, on a wavy, tilted part."""

import math
from dataclasses import dataclass

_WAVE_HEIGHT, _WAVE_LENGTH, _TILT = 0.001, 6.0, 0.002
_SAMPLES_IN_A_GROOVE = 200


@dataclass(frozen=True)
class TurnedSurface:
    """All lengths are in mm."""

    feed: float
    nose_radius: float

    def groove(self, along: float) -> float:
        """Give the height above the bottom of the grooves."""
        off_centre = math.remainder(along, self.feed)
        return self.nose_radius - math.sqrt(self.nose_radius**2 - off_centre**2)

    def height(self, along: float) -> float:
        """Give what a stylus on a straight guide meets."""
        wave = _WAVE_HEIGHT * math.sin(math.tau * along / _WAVE_LENGTH)
        return self.groove(along) + wave + _TILT * along

    def mean_deviation(self) -> float:
        """Give the Ra that a tester shows, whose skid rides over the waves."""
        step = self.feed / _SAMPLES_IN_A_GROOVE
        heights = [self.groove(step * index) for index in range(_SAMPLES_IN_A_GROOVE)]
        mean = sum(heights) / len(heights)
        return sum(abs(height - mean) for height in heights) / len(heights)

    def in_light_section(self, along: float, magnification: float) -> float:
        """Give how far the eyepiece's cross travels to reach the edge of the band of light."""
        band = self.groove(along) / math.sin(math.radians(45)) * magnification
        return band / math.cos(math.radians(45))
