"""The shares of parts that measurement error sorts wrongly (GOST 8.051, JCGM 106).

Sizes are counted from the middle of the tolerance, all in one unit. The process is normal.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from statistics import NormalDist
from typing import Literal

ErrorLaw = Literal["normal", "uniform"]

_NEGLIGIBLE_SHARE = 0.00135
"""The share of all parts on one side that may be accepted further out than `overrun` says."""
_REACH = 8
"""Beyond so many standard deviations nothing is left to count."""
_STANDARD = NormalDist()


@dataclass(frozen=True)
class Sorting:
    """A tolerance, and the measurement that parts are accepted by."""

    tolerance: float
    error: float
    """The standard deviation of the measurement."""
    law: ErrorLaw = "normal"
    guard: float = 0
    """How far each acceptance limit lies inside the tolerance."""

    def wrongly_accepted(self, spread: float, mean: float = 0) -> float:
        """Give m, the consumer's risk: the share of all parts that are bad and accepted."""
        return sum(self._accepted_beyond(0, spread, side * mean) for side in (1, -1))

    def wrongly_rejected(self, spread: float, mean: float = 0) -> float:
        """Give n, the producer's risk: the share of all parts that are good and rejected."""
        half = self.tolerance / 2
        return self._share(lambda size: 1 - self._accepts(size), -half, half, spread, mean)

    def overrun(self, spread: float, mean: float = 0) -> float:
        """Give c: how far beyond a limit a wrongly accepted part may lie."""
        from scipy.optimize import brentq

        def excess(distance: float) -> float:
            return self._accepted_beyond(distance, spread, abs(mean)) - _NEGLIGIBLE_SHARE

        if excess(0) <= 0:
            return 0.0
        furthest = _REACH * self.error + abs(self.guard)
        return float(brentq(excess, 0, furthest, xtol=furthest * 1e-9))

    def at_worst(self, figure: Callable[[float], float]) -> float:
        """Give the most that one of the figures above can be for any centred process."""
        spreads = (self.tolerance * 0.05 * 1.05**step for step in range(80))
        return max(map(figure, spreads))

    def _accepts(self, size: float) -> float:
        edge = self.tolerance / 2 - self.guard
        return max(0, self._error_below(edge - size) - self._error_below(-edge - size))

    def _error_below(self, amount: float) -> float:
        if self.law == "normal":
            return _STANDARD.cdf(amount / self.error)
        return min(1, max(0, 0.5 + amount / (2 * math.sqrt(3) * self.error)))

    def _accepted_beyond(self, distance: float, spread: float, mean: float) -> float:
        start = self.tolerance / 2 + distance
        return self._share(self._accepts, start, math.inf, spread, mean)

    def _share(
        self, chance: Callable[[float], float], low: float, high: float, spread: float, mean: float
    ) -> float:
        from scipy.integrate import quad

        low, high = max(low, mean - _REACH * spread), min(high, mean + _REACH * spread)
        if high <= low:
            return 0.0
        # A fine instrument errs only close to the limits, where a coarse grid would miss it.
        edge = self.tolerance / 2 - self.guard
        steps = (-_REACH, -math.sqrt(3), 0, math.sqrt(3), _REACH)
        bends = (side * edge + step * self.error for side in (1, -1) for step in steps)
        density = NormalDist(mean, spread).pdf
        inside = [bend for bend in bends if low < bend < high]
        found = quad(lambda size: density(size) * chance(size), low, high, points=inside or None)
        return float(found[0])
