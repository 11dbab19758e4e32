"""Consecutive values as subgroups, and the spread within them."""

from typing import Literal

import numpy as np

from station.quality.constants import chart_constants
from station.quality.sample import Floats, require_count

Estimator = Literal["MR-bar/d2", "R-bar/d2", "s-bar/c4"]

_LARGEST_FOR_RANGES = 9


def usual_estimator(size: int) -> Estimator:
    """Choose moving ranges for single values, ranges for small subgroups, and s for large ones."""
    if size == 1:
        return "MR-bar/d2"
    return "R-bar/d2" if size <= _LARGEST_FOR_RANGES else "s-bar/c4"


def in_subgroups(values: Floats, size: int) -> Floats:
    """Give each subgroup a row. Values that do not fill the last one are left out."""
    return values[: len(values) - len(values) % size].reshape(-1, size)


def spreads(rows: Floats, estimator: Estimator) -> Floats:
    """Return each subgroup's range or s, or the moving ranges, of which there is one fewer."""
    found: Floats
    if estimator == "MR-bar/d2":
        found = np.abs(np.diff(rows[:, 0]))
    elif estimator == "R-bar/d2":
        # NumPy reduces long rows many times faster than short ones.
        found = np.ptp(np.ascontiguousarray(rows.T), axis=0)
    else:
        found = (rows - rows[:, :1]).std(axis=1, ddof=1)
    return found


def spread_law(estimator: Estimator, size: int) -> tuple[float, float]:
    """Return the mean and the standard deviation of the spread statistic, where σ is 1."""
    constants = chart_constants(max(size, 2))
    if estimator == "s-bar/c4":
        return constants.c4, constants.c5
    return constants.d2, constants.d3


def within_sigma(values: Floats, size: int, estimator: Estimator) -> float:
    """Estimate the short-term standard deviation."""
    rows = in_subgroups(values, size)
    require_count(len(rows), 2, "values" if size == 1 else f"subgroups of {size}")
    return float(spreads(rows, estimator).mean()) / spread_law(estimator, size)[0]
