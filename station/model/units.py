"""The units that the station knows, and how people spell them."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

from station.model.errors import unknown
from station.model.numbers import plain_text

Dimension = Literal["length", "angle", "temperature"]


@dataclass(frozen=True, slots=True)
class Unit:
    """A unit, with its size in its dimension's base unit: mm, arc second or degree Celsius."""

    name: str
    symbol: str
    dimension: Dimension
    factor: Decimal
    spellings: tuple[str, ...]


UNITS = {
    unit.name: unit
    for unit in (
        Unit("mm", "mm", "length", Decimal(1), ("мм", "millimetre", "millimeter")),
        Unit("um", "µm", "length", Decimal("0.001"), ("µm", "мкм", "micron", "microns")),
        Unit("in", "in", "length", Decimal("25.4"), ("inch", "inches", '"')),
        Unit("deg", "°", "angle", Decimal(3600), ("°", "degree", "degrees")),
        Unit("arcmin", "′", "angle", Decimal(60), ("'",)),
        Unit("arcsec", "″", "angle", Decimal(1), ()),
        Unit("rad", "rad", "angle", Decimal("206264.806247096"), ()),
        Unit("degC", "°C", "temperature", Decimal(1), ("°C", "C")),
    )
}

_BY_SPELLING = {
    spelling.casefold(): unit
    for unit in UNITS.values()
    for spelling in (unit.name, *unit.spellings)
}


def find_unit(spelling: str) -> Unit | None:
    """Return the unit that is spelled so, in any case."""
    return _BY_SPELLING.get(plain_text(spelling).removesuffix(".").casefold())


def unit_named(spelling: str) -> Unit:
    """Return the unit that is spelled so, or refuse."""
    unit = UNITS.get(spelling) or find_unit(spelling)
    if unit is None:
        raise unknown("unit", spelling, UNITS)
    return unit
