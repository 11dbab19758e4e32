"""A permissible error, with the way that it is meant."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Generic, Literal

from station.model.limits import Limits, Q, Source
from station.model.quantities import Length
from station.standards.tables import TableRow

LimitKind = Literal["plus-minus", "span"]


@dataclass(frozen=True)
class Allowance(Generic[Q]):
    """Either ± about the zero setting, or the span from the least error to the greatest."""

    amount: Q
    source: Source
    kind: LimitKind = "plus-minus"

    @property
    def either_way(self) -> Limits[Q]:
        """The limits of a signed error."""
        return Limits(-self.amount, self.amount, self.amount * 0, self.source)

    @property
    def at_most(self) -> Limits[Q]:
        """The limit of a span or a difference."""
        return Limits(upper=self.amount, source=self.source)


def tabulated(cell: str, source: Source, kind: LimitKind = "plus-minus") -> Allowance[Length]:
    """Take a cell of micrometres."""
    return Allowance(Length(cell, "um"), source, kind)


def holds_range(row: TableRow, start: Length, end: Length) -> bool:
    """Tell whether a row's range of sizes takes in an instrument's."""
    return Decimal(row["range_from_mm"]) <= start.base and end.base <= Decimal(row["range_to_mm"])


def range_text(row: TableRow) -> str:
    """Name a row's range of sizes."""
    return f"{row['range_from_mm']} to {row['range_to_mm']} mm"
