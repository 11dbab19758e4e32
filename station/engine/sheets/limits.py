"""Writes a row's columns of limits or deviations as a callout, never taking one for the other."""

import re
from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from station.engine.sheets.columns import SIDES
from station.engine.sheets.row import CellError, SheetRow, in_cell
from station.model.numbers import plain_text
from station.model.quantities import Angle, Length, Quantity
from station.model.units import Unit

_ANGULAR = re.compile(r"°|deg|arc|'")
_SIGN = re.compile(r"(±|\+/?-|[+-]?) ?(.*)")
_PLUS_COLUMNS = ("plus", "upper_deviation")
_MINUS_COLUMNS = ("minus", "lower_deviation")
_QUARTER = Decimal("0.25")


class Amount(NamedTuple):
    """The number in a cell."""

    column: str
    value: Quantity
    sign: str
    """The sign as written: +, -, ± or none."""
    has_unit: bool


def read_quantity(text: str, unit: Unit | None, kind: type[Quantity] | None = None) -> Quantity:
    """Read a length or an angle; `unit` holds for a bare number, if it is of that kind."""
    if kind is None:
        bare_angle = unit is not None and unit.dimension == "angle" and text[-1:].isdigit()
        kind = Angle if bare_angle or _ANGULAR.search(text) else Length
    return kind.parse(text, unit.name if unit and unit.dimension == kind.dimension else None)


def read_amount(row: SheetRow, column: str, nominal: Quantity | None, text: str = "") -> Amount:
    """Read one cell. A bare number is in its header's unit, else in the nominal's."""
    sign, digits = _SIGN.findall(plain_text(text or row.text(column)))[0]
    header, unit = row.sheet.table.columns.get(column), row.unit(column)
    with in_cell(column):
        if isinstance(nominal, Length) and not (header and header.unit):
            value: Quantity = Length.parse(digits, nominal.unit)
        else:
            value = read_quantity(digits, unit, None if nominal is None else type(nominal))
    sign = "±" if len(sign) > 1 else sign
    return Amount(column, -value if sign == "-" else value, sign, not digits[-1].isdigit())


def written(value: Quantity, *, signed: bool = False) -> str:
    """Write a quantity for a callout, where mm go without saying."""
    if isinstance(value, Angle):
        text = str(abs(value))
    else:
        text = f"{abs(value.value):f}" + ("" if value.unit == "mm" else f" {value.unit}")
    return ("-" if value.base < 0 else "+" if signed and value.base else "") + text


def stated_limits(
    row: SheetRow, nominal: Quantity | None, symbol: str
) -> Iterator[tuple[str, str]]:
    """Give each callout that the paired columns make, after the column to blame for it."""
    pairs = [(_PLUS_COLUMNS, _MINUS_COLUMNS), *(((up,), (down,)) for up, down in SIDES[2:])]
    for uppers, lowers in pairs:
        upper, lower = (
            read_amount(row, column, nominal) if (column := row.first(*columns)) else None
            for columns in (uppers, lowers)
        )
        given = [side for side in (upper, lower) if side is not None]
        if not given:
            continue
        if uppers == _PLUS_COLUMNS or (uppers == ("upper",) and _deviate(row, nominal, given)):
            if nominal is None:
                raise CellError(
                    given[0].column,
                    "a deviation needs a nominal that is a plain number; give one, or empty this",
                )
            yield given[0].column, symbol + from_deviations(row, nominal, upper, lower)
        else:
            yield given[0].column, _from_limits(row, nominal, upper, lower, symbol)


def from_deviations(
    row: SheetRow, nominal: Quantity, upper: Amount | None, lower: Amount | None
) -> str:
    """Write a nominal with its deviations. One that is left empty is zero."""
    given = [side for side in (upper, lower) if side is not None]
    _refuse_oversized(row, nominal, given)
    if both := next((side for side in given if side.sign == "±"), None):
        if any(abs(side.value) != both.value for side in given):
            raise CellError(both.column, "± does not agree with the other deviation; mend one")
        high, low = both.value, -both.value
    else:
        high = upper.value if upper else nominal * 0
        low = _signed_lower(row, lower, high) if lower else nominal * 0
    if high <= low:
        raise CellError(
            given[-1].column,
            f"the upper deviation {written(high, signed=True)} is not above the lower "
            f"{written(low, signed=True)}; check their signs and their order",
        )
    # A unit on the deviations alone would be taken for the nominal's too.
    high, low = (side if isinstance(side, Angle) else side.to(nominal.unit) for side in (high, low))
    if high == -low:
        return f"{written(nominal)} ±{written(high)}"
    return f"{written(nominal)} {written(high, signed=True)}/{written(low, signed=True)}"


def _signed_lower(row: SheetRow, lower: Amount, high: Quantity) -> Quantity:
    """Settle whether a lower deviation without a sign lies below the nominal or above it."""
    if lower.sign or not lower.value.base:
        return lower.value
    if lower.value >= high:
        return -lower.value
    headed_minus, has_signs = lower.column == "minus", lower.column in row.sheet.signed
    if headed_minus != has_signs:
        return -lower.value if headed_minus else lower.value
    text = row.text(lower.column)
    raise CellError(
        lower.column,
        f"'{text}' may lie below the nominal or above it; write -{text}, or '+{text} as text",
    )


def _refuse_oversized(row: SheetRow, nominal: Quantity, given: list[Amount]) -> None:
    """Limits, micrometres or minutes in a column of deviations would pass every part."""
    size = abs(nominal.base)
    # Wider than the coarsest general tolerance, and than grade 18 of ISO 286.
    widest = Angle(5).base if isinstance(nominal, Angle) else 3 + size / 25
    all_near = all(not side.sign and _near(side.value, nominal) for side in given)
    for side in given:
        header = row.sheet.table.columns.get(side.column)
        small_unit = header is not None and header.unit in ("um", "arcmin", "arcsec")
        too_wide = abs(side.value.base) > widest and not (side.has_unit or small_unit)
        if size and (too_wide or all_near):
            raise CellError(
                side.column,
                f"{side.value} is too large for a deviation from {nominal}. Limits go under Max "
                "and Min, and a smaller unit in the header, like Tol+ (um); if it is meant, give "
                "it its sign and unit",
            )


def _near(value: Quantity, nominal: Quantity) -> bool:
    return abs(value.base - nominal.base) <= abs(nominal.base) * _QUARTER


def _deviate(row: SheetRow, nominal: Quantity | None, given: list[Amount]) -> bool:
    """Tell whether the numbers under a bare Upper and Lower are deviations, not limits."""
    if nominal is None:
        if not any(side.sign for side in given):
            return False
    elif all(abs(side.value.base) <= abs(nominal.base) * _QUARTER for side in given):
        return True
    elif len(given) == 2 and all(not side.sign and _near(side.value, nominal) for side in given):
        return False
    raise CellError(
        given[0].column,
        f"'{row.text(given[0].column)}' may be a limit or a deviation; head the columns "
        "'Upper limit' and 'Lower limit', or 'Upper deviation' and 'Lower deviation'",
    )


def _from_limits(
    row: SheetRow, nominal: Quantity | None, upper: Amount | None, lower: Amount | None, symbol: str
) -> str:
    if nominal is not None and nominal.base > 0:
        _refuse_deviations(row, nominal, upper, lower)
    if upper is None or lower is None:
        side = upper or lower
        assert side is not None  # noqa: S101
        return f"{'max' if upper else 'min'} {written(side.value)}"
    if type(upper.value) is not type(lower.value):
        raise CellError(lower.column, "one limit is a length and one an angle; give both a unit")
    if upper.value <= lower.value:
        raise CellError(
            lower.column, f"the lower limit {lower.value} is not below the upper {upper.value}"
        )
    if nominal is None:
        high = upper.value if isinstance(upper.value, Angle) else upper.value.to(lower.value.unit)
        return f"{symbol}{written(lower.value)}..{written(high)}"
    # Written as deviations, so that the record keeps the nominal.
    above, below = (Amount(side.column, side.value - nominal, "+", True) for side in (upper, lower))
    return symbol + from_deviations(row, nominal, above, below)


def _refuse_deviations(
    row: SheetRow, nominal: Quantity, upper: Amount | None, lower: Amount | None
) -> None:
    """Deviations in a column of limits lie far below the nominal."""
    size, wrong = nominal.base, None
    roomy = upper is not None and upper.value.base > size * (1 + _QUARTER)
    if upper and upper.value.base < size * (1 - _QUARTER):
        wrong = upper
    elif lower and (lower.value.base < 0 or (lower.value.base < size / 2 and not roomy)):
        wrong = lower
    if wrong:
        raise CellError(
            wrong.column,
            f"'{row.text(wrong.column)}' looks like a deviation from {nominal}, but this column "
            "holds limits. Deviations go under Tol+ and Tol-; if it is a limit, empty the nominal",
        )
