"""The factors of Shewhart charts, for subgroups of 2 to 25."""

import csv
import math
from functools import cache
from importlib.resources import files
from typing import NamedTuple

from station.model.errors import InputError

LARGEST_SUBGROUP = 25


class ChartConstants(NamedTuple):
    """For normal values with σ = 1. A2, D4, B3 and their kin follow from these."""

    d2: float
    """The mean of the range."""
    d3: float
    """The standard deviation of the range."""
    c4: float
    """The mean of s."""
    median_sigma: float
    """The standard deviation of the median."""

    @property
    def c5(self) -> float:
        """The standard deviation of s."""
        return math.sqrt(1 - self.c4**2)


@cache
def chart_constants(size: int) -> ChartConstants:
    """Look a subgroup size up."""
    table = files(__package__).joinpath("chart-constants.csv").read_text(encoding="utf-8")
    for row in csv.DictReader(table.splitlines()):
        if int(row["n"]) == size:
            d2, d3, c4, a2 = (float(row[name]) for name in ("d2", "d3", "c4", "A2_median"))
            return ChartConstants(d2, d3, c4, a2 * d2 / 3)
    raise InputError(f"chart factors are tabled for 2 to {LARGEST_SUBGROUP} values, not {size}")
