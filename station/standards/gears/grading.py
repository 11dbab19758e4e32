"""What every gear standard offers."""

from collections.abc import Hashable, Mapping
from typing import Protocol, Self

from station.metrology.gears.geometry import Gear
from station.model.limits import Limits
from station.model.quantities import Length
from station.standards.gears.symbols import Conditions


class Grading(Hashable, Protocol):
    """One standard in one edition, with the class that a drawing asks for."""

    @property
    def name(self) -> str:
        """Such as `ISO 1328-1:2013`."""

    @property
    def symbols(self) -> Mapping[str, str]:
        """What it has tolerances for, each with the standard's own spelling."""

    def limit(self, symbol: str, gear: Gear, at: Conditions) -> Limits[Length]:
        """Return the limits of one of its symbols, or raise NoLimitError."""

    def classes(self, symbol: str) -> Mapping[str, Self]:
        """Return itself at each class of a symbol by that class's name, the finest first."""

    def sector_pitches(self, gear: Gear) -> int:
        """Return the pitches that Fpk is taken over, unless the drawing says otherwise."""
