"""Measuring instruments with faults of their own, as the items of a check. Lengths are in mm."""

import math
from dataclasses import dataclass


@dataclass(frozen=True)
class VirtualMicrometer:
    """A screw in a nut. Wear makes it read high or low the further it is opened."""

    zero: float = 0.0
    """What it shows when closed."""
    wear: float = 0.0
    """What it gains over 25 mm."""
    drunkenness: float = 0.0
    """The amplitude of the error that comes once a turn."""
    pitch: float = 0.5

    def shows(self, size: float) -> float:
        """Return the indication on a true size."""
        periodic = self.drunkenness * math.sin(2 * math.pi * size / self.pitch)
        return size + self.zero + self.wear * size / 25 + periodic


@dataclass(frozen=True)
class VirtualCaliper:
    """A slider on a beam. Play lets the jaw tilt under the thumb, most of all at its tips."""

    stretch: float = 0.0
    """What the scale gains over 100 mm."""
    tilt: float = 0.0
    """In radians."""
    knife_wear: float = 0.0
    rod_wear: float = 0.0

    def outside(self, size: float, from_beam: float) -> float:
        """Return the indication with a block that far out along the jaws."""
        return self._scale(size - self.tilt * from_beam)

    def inside(self, size: float) -> float:
        """Worn knife edges must open further to touch."""
        return self._scale(size + self.knife_wear)

    def depth(self, size: float) -> float:
        """A worn rod must reach further to touch."""
        return self._scale(size + self.rod_wear)

    def _scale(self, travel: float) -> float:
        return travel * (1 + self.stretch / 100)


@dataclass(frozen=True)
class VirtualDial:
    """A rack and a pinion, with one turn of the pointer to the millimetre."""

    gain: float = 0.0
    """What it gains over 1 mm."""
    eccentricity: float = 0.0
    """The amplitude of the error that comes once a turn."""
    backlash: float = 0.0

    def shows(self, travel: float, *, returning: bool) -> float:
        """Return the indication. On the way back the pointer lags, and so stays high."""
        periodic = self.eccentricity * math.sin(2 * math.pi * travel)
        return travel * (1 + self.gain) + periodic + self.backlash * returning

    def travel_for(self, shown: float, *, returning: bool) -> float:
        """Move the plunger until the pointer stands on a graduation."""
        travel = shown
        for _ in range(8):
            travel -= self.shows(travel, returning=returning) - shown
        return travel


@dataclass(frozen=True)
class VirtualHead:
    """A dividing head whose circle is mounted off centre. Angles are in degrees."""

    eccentricity: float = 0.0
    """The amplitude of the error that this gives, in arc seconds."""
    phase: float = 0.7

    def shows(self, spindle: float) -> float:
        """Return the reading at a true angle of the spindle."""
        return spindle + self.eccentricity / 3600 * math.sin(math.radians(spindle) + self.phase)
