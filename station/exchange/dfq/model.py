"""What a DFQ file holds. Its "part" is a part type; a piece is one value of each characteristic."""

from dataclasses import dataclass, field
from datetime import datetime
from decimal import Decimal

DFQ_SUFFIXES = (".dfq", ".dfd", ".dfx")
VALID, EMPTY, FILLER = 0, 255, 256
"""Codes of K0002, which says whether a value counts and never whether it is good."""
SAMPLE_FACTOR = 1000
"""K0020 holds a sample's size times this."""
TRACE_NAMES = ("machine", "operator", "gauge")
"""Their own keys take catalogue numbers, so their names travel in K0009 as `machine: M1; ...`."""


@dataclass(slots=True)
class Value:
    """One measurement, or one sample of an attribute check."""

    value: Decimal | None = None
    attribute: int = VALID
    time: datetime | None = None
    """Local time, unless the file gave a zone."""
    batch: str | None = None
    piece: str | None = None
    order: str | None = None
    operator: str | None = None
    machine: str | None = None
    gauge: str | None = None
    text: str | None = None
    subgroup: str | None = None
    sample_size: Decimal | None = None
    errors: Decimal | None = None


@dataclass
class PartType:
    """The keys K1xxx."""

    index: int
    number: str | None = None
    name: str | None = None
    revision: str | None = None


@dataclass
class Characteristic:
    """The keys K2xxx, with the values."""

    index: int
    part: PartType
    number: str | None = None
    name: str | None = None
    kind: int = 0
    unit: str | None = None
    gauge: str | None = None
    nominal: Decimal | None = None
    lower: Decimal | None = None
    upper: Decimal | None = None
    lower_deviation: Decimal | None = None
    upper_deviation: Decimal | None = None
    values: list[Value] = field(default_factory=list)

    @property
    def is_attribute(self) -> bool:
        """Whether it counts errors: an attribute check or an error log sheet."""
        return self.kind in (1, 5, 6)

    @property
    def limits(self) -> tuple[Decimal | None, Decimal | None]:
        """The absolute limits, or failing them the nominal with its deviations."""
        return (
            self._limit(self.lower, self.lower_deviation),
            self._limit(self.upper, self.upper_deviation),
        )

    def _limit(self, stated: Decimal | None, deviation: Decimal | None) -> Decimal | None:
        if stated is not None or self.nominal is None or deviation is None:
            return stated
        return self.nominal + deviation


@dataclass
class Transfer:
    """A whole file."""

    parts: list[PartType]
    characteristics: list[Characteristic]

    def of(self, part: PartType) -> list[Characteristic]:
        """List the characteristics of one part type."""
        return [one for one in self.characteristics if one.part is part]
