"""Consecutive values as subgroups, and the spread within them."""

import numpy as np

from station.quality.constants import Estimator, spread_law
from station.quality.sample import Floats, require_count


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


def within_sigma(values: Floats, size: int, estimator: Estimator) -> float:
    """Estimate the short-term standard deviation."""
    rows = in_subgroups(values, size)
    require_count(len(rows), 2, "values" if size == 1 else f"subgroups of {size}")
    return float(spreads(rows, estimator).mean()) / spread_law(estimator, size)[0]
