"""An uncertainty budget as a record keeps it."""

from typing import Literal

from msgspec import Struct


class BudgetLine(Struct, frozen=True, kw_only=True):
    """One input. `standard` is its u in `unit`; `contribution` is in the budget's unit."""

    name: str
    evaluation: Literal["A", "B"]
    distribution: str
    standard: float
    unit: str | None
    sensitivity: float
    contribution: float
    degrees: float | None
    """The degrees of freedom; None for infinitely many."""


class StatedBudget(Struct, frozen=True, kw_only=True):
    """Where the uncertainty of the result `name` comes from."""

    name: str
    unit: str
    lines: list[BudgetLine]
    standard: float
    degrees: float | None
    coverage_factor: float
    probability: float
    law: str
    """What the coverage factor was taken from: normal, t, rectangular or trapezoidal."""
    expanded: float
