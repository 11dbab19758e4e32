"""A chain as a spreadsheet: a row for each link, and one for the closing link."""

import re
from pathlib import Path
from typing import Any

from station.files.headers import folded
from station.files.tables import Row, Table, read_table
from station.model.errors import InputError, Problems
from station.model.numbers import plain_text, read_number
from station.model.settings import validate
from station.model.units import unit_named
from station.standards.chains.form import CLOSING, LinkForm
from station.standards.chains.sizes import UNKNOWN
from station.standards.sizes import Size

_SPELLINGS = {
    "link": ("name", "link name", "звено", "glied"),
    "size": ("callout", "dimension", "nominal", "nominal size", "размер", "номинал", "maß"),
    "tolerance": ("tol", "±", "± tol", "tol ±", "tolerance ±", "class", "допуск", "toleranz"),
    "upper": ("upper deviation", "upper tol", "upper tolerance", "tol+", "+tol", "es", "верхнее"),
    "lower": ("lower deviation", "lower tol", "lower tolerance", "tol-", "-tol", "ei", "нижнее"),
    "unit": ("units",),
    "ratio": ("sign", "direction", "sensitivity", "ξ", "знак", "richtung"),
    "formula": (),
    "law": ("distribution", "закон", "verteilung"),
    "k": (),
    "alpha": ("α",),
    "measured": ("characteristic",),
    "plan": (),
    "feature": (),
    "shims": (),
    "shim_tolerance": (),
    "instrument": (),
    "uncertainty": (),
}
_NUMBERS = ("size", "tolerance", "upper", "lower", "ratio", "shim_tolerance", "uncertainty")
_AS_WRITTEN = ("ratio", "instrument")
_CLOSING_WORDS = (CLOSING, "closinglink", "замыкающее", "schlussmaß", "schlussmass")
_TOTAL_WORDS = ("total", "sum", "summe", "итого")
_WITH_EXPONENT = re.compile(r"[0-9][0-9.,]*[eE][+-][0-9]+")
_ENDS_IN_NUMBER = re.compile(r"(?:^|[^\w.,]|(?<=\.\.))[0-9.,]+$")


def read_chain_sheet(path: Path) -> dict[str, Any]:
    """Give what the same chain's TOML would hold."""
    table = read_table(path, _SPELLINGS, needs=("link",), numbers=_NUMBERS)
    if "size" not in table.columns:
        raise InputError(f"{table.place(table.header_row)}: no column named 'size'; add one")
    table.refuse_uneven_rows()
    for column in table.columns.keys() & {"size", "ratio"}:
        table.refuse_split_numbers(column)
    content: dict[str, Any] = {"links": {}}
    seen: set[str] = set()
    with Problems() as problems:
        for row in table.rows():
            if not any(row.cells.values()):
                continue
            with problems.at(table.place(row.number)):
                name = CLOSING if _is_closing(row) else row.text("link")
                if not name or name in seen:
                    raise InputError(
                        "give each link a name of its own; a size that enters twice is one link, "
                        "with the sum of its ratios"
                    )
                seen.add(name)
                if name == CLOSING:
                    content |= _closing(table, row)
                else:
                    content["links"][name] = _link(table, row)
    return content


def _is_closing(row: Row) -> bool:
    return any(folded(row.text(column)) in _CLOSING_WORDS for column in ("link", "ratio"))


def _closing(table: Table, row: Row) -> dict[str, Any]:
    size = _callout(table, row)
    return {
        CLOSING: None if size == UNKNOWN else Size.parse(size),
        "formula": row.text("formula").removeprefix("=") or None,
    }


def _link(table: Table, row: Row) -> LinkForm:
    if folded(row.text("link")) in _TOTAL_WORDS:
        raise InputError("a row of totals is no link; remove it, or name the link otherwise")
    if row.text("formula"):
        raise InputError("a formula goes in the row of the closing link")
    unit = _unit(table, row, "size")
    given: dict[str, Any] = {column: row.text(column) for column in _AS_WRITTEN}
    given |= {column: row.text(column).lower() for column in ("law", "feature")}
    given |= {one: str(read_number(row.text(one))) for one in ("k", "alpha") if row.text(one)}
    for column in ("shim_tolerance", "uncertainty"):
        given[column] = _with_unit(row.text(column), _unit(table, row, column) or unit)
    shims = filter(None, re.split(r"[; ]+|, ", row.text("shims")))
    given["shims"] = [_with_unit(shim, _unit(table, row, "shims") or unit) for shim in shims]
    if row.text("measured"):
        given["measured"] = {"characteristic": row.text("measured")}
        given["measured"]["plan"] = row.text("plan") or None
    given["size"] = _callout(table, row)
    return validate(LinkForm, {name: value for name, value in given.items() if value})


def _callout(table: Table, row: Row) -> str:
    """Join a size and the cells of its tolerance."""
    unit = _unit(table, row, "size")
    size, tolerance = _with_unit(row.text("size"), unit), plain_text(row.text("tolerance"))
    upper, lower = (plain_text(row.text(column)) for column in ("upper", "lower"))
    if upper or lower:
        if tolerance or not (upper and lower):
            raise InputError("give both the upper and the lower deviation, or else a tolerance")
        _refuse_doubtful(row, upper, lower)
        upper, lower = (
            _with_unit(text if text[0] in "+-" else f"+{text}", _unit(table, row, column) or unit)
            for text, column in ((upper, "upper"), (lower, "lower"))
        )
        return f"{size} {upper}/{lower}"
    if tolerance[:1].isdigit() or tolerance.startswith((".", ",")):
        header = table.header[table.columns["tolerance"].index]
        if "±" not in header:
            raise InputError(f"'{tolerance}' may be the whole tolerance or half; write it with ±")
        tolerance = f"±{tolerance}"
    if tolerance:
        return f"{size} {_with_unit(tolerance, _unit(table, row, 'tolerance') or unit)}"
    return size or UNKNOWN


def _refuse_doubtful(row: Row, upper: str, lower: str) -> None:
    """Sheets also hold limits in such columns, or leave the lower deviation's minus out."""
    if not lower[0].isdigit() and lower[0] not in ".,":
        return
    if any(digit in lower for digit in "123456789"):
        raise InputError(
            f"'{upper}' and '{lower}' are read as deviations from {row.text('size')}; write the "
            f"lower with its sign, as -{lower} or +{lower}, or the whole callout under size"
        )


def _unit(table: Table, row: Row, column: str) -> str | None:
    in_header = table.columns[column].unit if column in table.columns else None
    if column == "size" and row.text("unit"):
        return unit_named(row.text("unit")).name
    return in_header


def _with_unit(text: str, unit: str | None) -> str:
    """A class such as h9 takes no unit, and a written one holds."""
    # Spreadsheets write small numbers like 5e-05, which no callout does.
    text = _WITH_EXPONENT.sub(lambda number: f"{read_number(number[0]):f}", text)
    return f"{text} {unit}" if unit and _ENDS_IN_NUMBER.search(text) else text
