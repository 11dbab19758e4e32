"""The probability that a measured value conforms, for a normal error (JCGM 106)."""

from functools import lru_cache
from statistics import NormalDist

REQUIRED_PROBABILITY = 0.95
"""What ISO 14253-1:2017 asks of a proof either way."""

_STANDARD = NormalDist()
_BISECTIONS = 60


def tails(above_lower: float, below_upper: float, deviation: float) -> tuple[float, float]:
    """Return the chances of lying beyond each limit, from the margins; a missing one is inf."""
    if not deviation:
        return float(above_lower < 0), float(below_upper < 0)
    return _STANDARD.cdf(-above_lower / deviation), _STANDARD.cdf(-below_upper / deviation)


@lru_cache(maxsize=256)
def guard_band(tolerance: float, deviation: float) -> float | None:
    """Find the margin that gives the required probability, both tails counted, if any does."""

    def is_enough(margin: float) -> bool:
        return 1 - sum(tails(margin, tolerance - margin, deviation)) >= REQUIRED_PROBABILITY

    short, enough = 0.0, min(tolerance / 2, 4 * deviation)
    if not is_enough(enough):
        return None
    for _ in range(_BISECTIONS):
        middle = (short + enough) / 2
        short, enough = (short, middle) if is_enough(middle) else (middle, enough)
    return enough
