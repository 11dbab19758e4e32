"""Coverage factors: from a standard uncertainty to an interval."""

import math
from dataclasses import dataclass
from statistics import NormalDist
from typing import Literal

_TWO_SIGMA = 0.9545
_USUAL = 0.95
_AS_GOOD_AS_NORMAL = 1000
"""With more degrees of freedom, Student's t is within 0.2 % of the normal law at 99 %."""


@dataclass(frozen=True)
class Coverage:
    """A coverage factor k, and what it stands for."""

    factor: float
    probability: float
    law: Literal["normal", "t", "rectangular", "trapezoidal"]


def student_t(confidence: float, degrees: int) -> float:
    """Return the t of a two-sided interval."""
    from scipy.special import stdtrit

    return float(stdtrit(degrees, (1 + confidence) / 2))


def student_coverage(probability: float | None, degrees: float) -> Coverage:
    """Take k from Student's t, with the degrees of freedom rounded down (GUM G.6.4)."""
    wanted = probability or _TWO_SIGMA
    if degrees > _AS_GOOD_AS_NORMAL:
        factor = NormalDist().inv_cdf((1 + wanted) / 2) if probability else 2.0
        return Coverage(factor, wanted, "normal")
    # Rounding first keeps a computed 8.999999999 from losing a whole degree.
    whole = math.floor(round(degrees, 6))
    return Coverage(student_t(wanted, whole), wanted, "t")


def trapezoid_coverage(probability: float | None, first: float, second: float = 0) -> Coverage:
    """Take k from the sum of two rectangles of these widths, or from one (EA-4/02 S9, S10)."""
    wanted = probability or _USUAL
    top = abs(first - second) / (first + second)
    if top <= wanted / (2 - wanted):
        reach = 1 - math.sqrt((1 - wanted) * (1 - top**2))
    else:
        reach = wanted * (1 + top) / 2
    law: Literal["trapezoidal", "rectangular"] = "trapezoidal" if second else "rectangular"
    return Coverage(reach / math.sqrt((1 + top**2) / 6), wanted, law)
