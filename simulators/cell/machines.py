"""A grinder whose wheel wears, a gauging fixture and a conveyor with gates. Lengths are in mm."""

from collections import deque
from dataclasses import dataclass
from random import Random

_WEAR_PER_PART = 0.00015
_SCATTER = 0.0004
_SEATING = 0.0005
_PROBE_RESTS = {"a": 9.71, "b": 9.64, "c": 9.58, "d": 9.77}
"""How far each probe's tip rests from the fixture's axis."""


@dataclass(frozen=True)
class Pin:
    """Its true diameters."""

    serial: str
    front: float
    rear: float


class Grinder:
    """A worn wheel leaves the pin thicker, by twice what its radius has lost."""

    def __init__(self, diameter: float, random: Random) -> None:
        self._diameter, self._random = diameter, random
        self._made = 0
        self.dress()

    def dress(self) -> None:
        """True the wheel, and set the slide to size."""
        self._wear = self._slide = 0.0

    def offset(self, by: float) -> None:
        """Move the slide away from the work."""
        self._slide += by

    def grind(self) -> Pin:
        """Make one pin."""
        self._made += 1
        self._wear += _WEAR_PER_PART
        size = self._diameter + 2 * (self._wear + self._slide)
        front, rear = (self._random.gauss(size, _SCATTER) for _ in range(2))
        return Pin(f"PIN-{self._made}", front, rear)


class Fixture:
    """Probes a and b oppose each other at the front, c and d at the rear."""

    probes = tuple(_PROBE_RESTS)

    def __init__(self, master: Pin, random: Random) -> None:
        self.master, self._random = master, random
        self.load(master)

    def load(self, pin: Pin) -> None:
        """Lay a pin in; it never lies quite on the axis."""
        self._pin, self._off_axis = pin, self._random.uniform(-_SEATING, _SEATING)

    def deflection(self, probe: str) -> float:
        """Give how far a probe is pushed in."""
        radius = (self._pin.front if probe in "ab" else self._pin.rear) / 2
        return radius + self._off_axis * (1 if probe in "ac" else -1) - _PROBE_RESTS[probe]


class Conveyor:
    """Pockets from the gauge to the gates. What no gate takes falls among the rejects."""

    def __init__(self, reject_gate: int, good_gate: int) -> None:
        self.good: list[Pin] = []
        self.rejected: list[Pin] = []
        self._reject_gate = reject_gate
        self._pockets: deque[Pin | None] = deque([None] * good_gate)

    @property
    def is_empty(self) -> bool:
        return not any(self._pockets)

    def advance(self, entering: Pin | None, *, reject: bool, good: bool) -> None:
        """Take one step, with the gates as the PLC has set them."""
        self._pockets.appendleft(entering)
        if reject and (pushed := self._pockets[self._reject_gate]):
            self.rejected.append(pushed)
            self._pockets[self._reject_gate] = None
        if last := self._pockets.pop():
            (self.good if good else self.rejected).append(last)
