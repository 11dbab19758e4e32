"""Finds out how a study's table is laid out: one reading a row, or a grid of them."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice, zip_longest
from pathlib import Path

from station.files.grids import Grid, read_grids
from station.files.headers import Column, Names, folded
from station.files.tables import ROWS_SEARCHED_FOR_HEADER, Table, bare_column, refuse_twin_columns
from station.model.errors import InputError
from station.model.numbers import plain_text
from station.model.units import find_unit

_PART = ("part", "piece", "sample", "item", "teil", "деталь")
_TRIAL = ("trial", "run", "rep", "repeat", "replicate", "repetition", "versuch", "попытка")
_READING = ("value", "reading", "measurement", "measured", "result", "messwert", "значение")
_OPERATOR = ("operator", "appraiser", "inspector", "op", "prüfer", "оператор")
_NUMBERED = ("{}", "{}s", "{} no", "{} #", "{} nr", "{} number", "{} id", "{} name")


def _numbered(words: Sequence[str]) -> list[str]:
    return [form.format(word) for word in words for form in _NUMBERED]


NAMES = Names(
    {
        "value": (*_READING, "values", "readings", "measurements", "measured value", "actual"),
        "part": _numbered(_PART),
        "operator": _numbered(_OPERATOR),
        "trial": _numbered(_TRIAL),
        "reference": ("ref", "reference value", "master", "master value", "standard", "эталон"),
        "characteristic": ("merkmal", "характеристика"),
        "unit": ("units",),
        "lower": ("lsl", "lower limit"),
        "upper": ("usl", "upper limit"),
    }
)
LABELS = ("part", "operator", "trial", "reference")
SUMMARY = re.compile(
    r"(?i)\b(?:average|avg|mean|range|total|sum|st ?d ?\.? ?dev|stdev|[xr][- ]?bar|bias|"
    r"mittelwert|spannweite|среднее|размах|итого)\b"
)

_ASIDE = re.compile(r"(?i)(?:date|time|remark|comment|note|temp|gauge|gage|order|no\b|#|id\b)")
_WITH_UNIT = re.compile(r"(.+?)(?: ?[(\[](.+)[)\]]|[ ,_]+([^\s,_]+))")
_ENDS_IN_NUMBER = re.compile(r"(.*?)[\s_#.:/-]*([0-9]{1,4})")
_KIND_OF_NUMBER = re.compile(
    rf"(?i)(?:(.*?)[\s_,/-]+)??({'|'.join((*_PART, *_TRIAL, *_READING, *_OPERATOR))})"
)
_OPERATOR_TITLE = re.compile(rf"(?i)^(?:{'|'.join(_OPERATOR)})[\s_:.]+")


@dataclass(frozen=True)
class Layout:
    """A table, and for each of its columns of readings what its header says of them."""

    table: Table
    readings: dict[str, dict[str, str]]


def find_layout(path: Path) -> Layout:
    """Open a CSV or xlsx file, and find the header that says the most."""
    grids = read_grids(path)
    found = [one for grid in grids for one in _layouts(path, grid)]
    if not found and (bare := bare_column(path, grids)):
        found = [Layout(bare, {"value": {}})]
    if not found:
        raise InputError(
            f"{path}: no study found; give it a header with a 'value' column and, as needed, "
            "'part', 'operator', 'trial' and 'reference', or with columns like 'Trial 1', 'Trial 2'"
        )
    best = max(found, key=_rank)
    refuse_twin_columns(best.table, NAMES)
    for rival in found:
        if rival.table.grid.sheet != best.table.grid.sheet and _rank(rival) == _rank(best):
            raise InputError(
                f"{path}: sheets '{best.table.grid.sheet}' and '{rival.table.grid.sheet}' both "
                "hold a study; hide the one that is not meant"
            )
    numbers = (*best.readings, "reference", "lower", "upper")
    return Layout(best.table.measuring(numbers), best.readings)


def _rank(layout: Layout) -> tuple[int, bool, int]:
    """A title may hold a column's name too, but has no numbers under it."""
    table = layout.table
    below = next((row for at, row in table.grid.rows() if at > table.header_row and any(row)), [])
    has_numbers = any(mark.isdigit() for cell in below for mark in cell)
    return len(table.columns), has_numbers, len(table.header) if table.grid.separator else 0


def _layouts(path: Path, grid: Grid) -> Iterator[Layout]:
    above: list[str] = []
    for number, cells in islice(grid.rows(), ROWS_SEARCHED_FOR_HEADER):
        # In a header of two rows, "Part" may stand in the upper one.
        header = [
            cell or (upper if NAMES.meaning(upper) in LABELS and not _is_over(at, cells) else "")
            for at, (cell, upper) in enumerate(zip_longest(cells, above, fillvalue=""))
        ]
        columns, readings = dict(NAMES.recognise(header)), {}
        if "value" in columns:
            header, columns = cells, dict(NAMES.recognise(cells))
            readings = {"value": dict[str, str]()}
        elif columns.keys() & LABELS:
            readings = _grid_columns(header, above, columns)
        if readings:
            yield Layout(Table(path, columns, header, number, grid), readings)
        above = cells


def _is_over(index: int, cells: Sequence[str]) -> bool:
    """Columns that label the rows stand to the left of the readings."""
    return any(cell[-1:].isdigit() for cell in cells[:index])


def _grid_columns(
    header: Sequence[str], above: Sequence[str], columns: dict[str, Column]
) -> dict[str, dict[str, str]]:
    """Find the columns of readings, and add them to `columns`."""
    named = {column.index for column in columns.values()}
    texts = {at: _without_unit(cell) for at, cell in enumerate(header) if at not in named}
    found = {at: said for at, (text, _) in texts.items() if (said := _labels(text, columns))}
    if len({str(said) for said in found.values()}) < len(found):
        # The trials start again under each operator's name.
        for at, said in found.items():
            if name := next(filter(None, reversed(above[: at + 1])), ""):
                said.setdefault("operator", _OPERATOR_TITLE.sub("", name))
    if len(found) < 2:
        return {}
    columns |= {str(at): Column(at, texts[at][1]) for at in found}
    return {str(at): said for at, said in found.items()}


def _without_unit(cell: str) -> tuple[str, str | None]:
    text = " ".join(plain_text(cell).split())
    match = _WITH_UNIT.fullmatch(text)
    unit = match and find_unit(match[2] or match[3])
    return (match[1], unit.name) if match and unit else (text, None)


def _labels(text: str, columns: dict[str, Column]) -> dict[str, str]:
    """Read a header like `3`, `Part 3`, `Trial 2`, `A2`, `Ann trial 2` or `Ann`."""
    if not text or SUMMARY.search(text) or _ASIDE.match(text):
        return {}
    rows_are_parts = bool(columns.keys() & {"part", "reference"})
    numbered = _ENDS_IN_NUMBER.fullmatch(text)
    if rows_are_parts and "trial" in columns:
        return {} if "operator" in columns else {"operator": _OPERATOR_TITLE.sub("", text)}
    if numbered is None:
        return {}
    before, number = numbered[1], str(int(numbered[2]))
    worded = _KIND_OF_NUMBER.fullmatch(before)
    who, word = (worded[1] or "", folded(worded[2])) if worded else (before, "")
    if word in _OPERATOR:
        return {"operator": number}
    if word in _PART or not (word or rows_are_parts):
        return {"part": text if who else number}
    # "T1" and "M1" beside an operator column are trials, not people.
    is_person = who and "operator" not in columns
    return {"trial": number} | ({"operator": _OPERATOR_TITLE.sub("", who)} if is_person else {})
