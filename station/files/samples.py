"""Reads a scan that was recorded elsewhere, such as the trace that another tester exports."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import islice
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from station.files import conventions
from station.files.grids import Cells, Grid, read_grids
from station.files.headers import Column
from station.files.marks import DecimalMarks
from station.files.sample_columns import Heading, match_columns, names_a_unit, unit_spelled
from station.files.tables import Table
from station.model.errors import InputError, located
from station.model.numbers import UNSIGNED, read_number
from station.model.quantities import Length, Quantity, kind_of
from station.model.scans import Scan
from station.model.units import Unit, unit_named

Kinds = Sequence[type[Quantity]]

_ROWS_SEARCHED = 200
_NUMBER = r"[+-]?(?:[0-9]{1,9}(?:\.[0-9]*)?|\.[0-9]+)(?:[eE](?:-[0-9]{1,3}|\+?0{0,2}[0-9]))?"
_PLAIN_COLUMN = re.compile(rf"(?:{_NUMBER}\n)*+")
_VALUE = re.compile(rf"[+−–-]?{UNSIGNED}[0-9]*(?:[eE][+-]?[0-9]+)?\s?(?:[^\W\d]{{2,4}}|°[^,;]*)?")
_BLANKS = re.compile(r"\s+(?![\s(\[])")
_STATED_UNIT = re.compile(r"(?i)\W*(?:units?|einheit)\b\W+(\w+)\W*")


@dataclass(frozen=True)
class _Layout:
    """Where a file's samples stand."""

    table: Table
    headings: list[Heading]
    """One for each role."""
    time: Heading | None
    first_row: int
    stated_unit: str
    """What a title row such as "Unit: µm" says."""


def read_samples(path: Path, roles: Sequence[str], kinds: Kinds = ()) -> Scan:
    """Read the samples. A header may name its unit, like `head (deg)`; else it is mm or degrees.

    With the `kinds` of value that the roles measure, columns also go by their usual names.
    """
    layout = _find_layout(path, read_grids(path), roles, kinds)
    table = layout.table
    taken = {column.index for column in table.columns.values()}
    for role, column in table.columns.items():
        if column.index + 1 not in taken:
            table.refuse_split_numbers(role)
    numbers, rows = _data_rows(layout)
    if len(table.header) == 1:
        _refuse_empty_lines(table, numbers)
    columns: list[NDArray[np.float64]] = [np.arange(len(rows), dtype=float)]
    if layout.time:
        columns = [_values(table, "seconds", None, numbers, rows)]
    for place, (role, heading) in enumerate(zip(roles, layout.headings, strict=True)):
        with located(table.place(table.header_row)):
            unit = _unit(heading, kinds[place] if kinds else None, layout.stated_unit)
        columns.append(_values(table, role, unit, numbers, rows))
    return Scan(roles, np.column_stack(columns))


def _find_layout(path: Path, grids: list[Grid], roles: Sequence[str], kinds: Kinds) -> _Layout:
    if grids and grids[0].separator is not None:
        grids = [*grids, Grid(partial(_cut_at_blanks, grids[0]), separator=" ")]
    found = [layout for grid in grids for layout in islice(_layouts(path, grid, roles, kinds), 1)]
    if len(sheets := [one.table.grid.sheet for one in found if one.table.grid.sheet]) > 1:
        raise InputError(
            f"{path}: sheets '{sheets[0]}' and '{sheets[1]}' both hold a trace; hide the one "
            "that is not meant"
        )
    if not found:
        units = [f" ({kind.default_unit})" for kind in kinds] or [""] * len(roles)
        header = ",".join(role + unit for role, unit in zip(roles, units, strict=True))
        raise InputError(
            f"{path}: no samples under a header that can be understood; head the columns like "
            f"'{header}', with the units that they have"
        )
    return found[0]


def _cut_at_blanks(lines: Grid) -> Cells:
    for number, cells in lines.rows():
        yield number, _BLANKS.split(" ".join(cells).lstrip("#% "))


def _layouts(path: Path, grid: Grid, roles: Sequence[str], kinds: Kinds) -> Iterator[_Layout]:
    """A header is a row that names the columns and has numbers under them."""
    rows = [row for row in islice(grid.rows(), _ROWS_SEARCHED) if any(map(_has_content, row[1]))]
    stated = ""
    for at, (number, cells) in enumerate(rows):
        if match := _STATED_UNIT.fullmatch(" ".join(cells)):
            stated = match[1]
        below = rows[at + 1 : at + 5]
        units = below.pop(0)[1] if below and _holds_units(below[0][1]) else []
        # The first sample may be faulty; that is told later, with its place.
        numeric = [{index for index, one in enumerate(row) if _is_value(one)} for _, row in below]
        if not below or not numeric[0] or max(map(len, numeric)) < len(roles):
            continue
        headings = [
            Heading.of(index, cell, "".join(units[index : index + 1]))
            for index, cell in enumerate(cells)
        ]
        if at == 0 and kinds and len(cells) == len(roles) and all(map(_is_value, cells)):
            bare = [Heading(index, "", "", "") for index in range(len(roles))]
            yield _Layout(_table(path, grid, 0, bare, roles, bare), bare, None, number, "")
        with located(f"{path}, row {number}"):
            chosen = match_columns(headings, roles, kinds)
        if chosen and any({one.index for one in chosen} <= filled for filled in numeric):
            time = next((one for one in headings if one.is_time), None)
            names, used = ([*roles, "seconds"], [*chosen, time]) if time else (roles, chosen)
            table = _table(path, grid, number, headings, names, used)
            yield _Layout(table, chosen, time, below[0][0], stated)


def _table(
    path: Path,
    grid: Grid,
    row: int,
    headings: list[Heading],
    names: Sequence[str],
    used: list[Heading],
) -> Table:
    columns = {name: Column(one.index, None) for name, one in zip(names, used, strict=True)}
    return Table(path, columns, [one.text for one in headings], row, grid)


def _has_content(cell: str) -> bool:
    return bool(cell.strip("-= "))


def _is_value(cell: str) -> bool:
    return _VALUE.fullmatch(cell) is not None


def _holds_units(cells: list[str]) -> bool:
    return any(names_a_unit(cell.strip("()[] ")) for cell in cells) and not any(
        map(_is_value, cells)
    )


def _data_rows(layout: _Layout) -> tuple[list[int], list[list[str]]]:
    """Leave out blank rows, repeated headers, and a summary under the samples."""
    table, width = layout.table, len(layout.table.header)
    lead = min(heading.index for heading in layout.headings)
    above, numbers, rows = [], [], []
    for number, cells in table.grid.rows():
        if number < layout.first_row:
            above += [cells] * (number >= table.header_row)
        elif any(cells) and cells not in above:
            numbers.append(number)
            rows.append(cells if len(cells) >= width else cells + [""] * (width - len(cells)))
    while rows[1:] and (not _is_value(rows[-1][lead]) or _is_label(rows[-1][0], rows[0][0])):
        del numbers[-1], rows[-1]
    for number, cells in zip(numbers, rows, strict=True):
        if len(cells) > width and any(cells[width:]):
            raise InputError(
                f"{table.place(number)}: more cells than the header has; if a number has a "
                "decimal comma, put it in quotes or separate the columns with semicolons"
            )
    return numbers, rows


def _refuse_empty_lines(table: Table, numbers: list[int]) -> None:
    """With one column, only its place says where a sample was taken. Double spacing is no gap."""
    steps = np.diff(numbers)
    if len(steps) and steps.max() > steps.min():
        raise InputError(
            f"{table.place(numbers[steps.argmax()] + 1)}: a sample is missing; a trace with gaps "
            "cannot be judged. If the row is only spacing, remove it"
        )


def _is_label(cell: str, first: str) -> bool:
    """Such as "Total" under a column of sample numbers."""
    return _is_value(first) and cell[:1].isalpha()


def _unit(heading: Heading, kind: type[Quantity] | None, stated: str) -> Unit:
    spelled = heading.unit_text
    if not spelled and stated:
        known = unit_spelled(stated)
        spelled = stated if known is None or known.dimension == (kind or Length).dimension else ""
    unit = unit_spelled(spelled) or unit_named(spelled or (kind or Length).default_unit)
    if kind and unit.dimension != kind.dimension:
        raise InputError(f"column '{heading.text}' must hold values of {kind.dimension}")
    return unit


def _values(
    table: Table, name: str, unit: Unit | None, numbers: list[int], rows: list[list[str]]
) -> NDArray[np.float64]:
    """Read a column into base units: all at once if it holds bare numbers, else cell by cell."""
    index = table.columns[name].index
    cells = [row[index] for row in rows]
    whole = "".join(cells)
    if conventions.stated().decimal or ("," in whole and "." in whole):
        marks = DecimalMarks()
        for at, number in enumerate(numbers):
            try:
                cells[at] = marks.settle(cells[at], number)
            except InputError as error:
                raise InputError(f"{table.place(number, name)}: {error}") from None
    text = "\n".join(cells).replace(",", ".") + "\n"
    if _PLAIN_COLUMN.fullmatch(text) and text.count("\n") == len(cells):
        bare: NDArray[np.float64] = np.array(text.split(), dtype=float)
        return bare * (float(unit.factor) if unit else 1)
    values = []
    for number, cell in zip(numbers, cells, strict=True):
        try:
            if not cell:
                raise InputError("a sample is missing; a trace with gaps cannot be judged")
            value = kind_of(unit.name).parse(cell, unit.name).base if unit else read_number(cell)
        except InputError as error:
            raise InputError(f"{table.place(number, name)}: {error}") from None
        values.append(float(value))
    return np.array(values)
