"""The cells of a CSV file or a workbook, before anything is known of their meaning."""

import csv
import io
import re
import warnings
import zipfile
import zlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import datetime
from functools import partial
from pathlib import Path
from typing import Any

from station.files.text import decode_text, read_bytes
from station.model.errors import InputError

Cells = Iterator[tuple[int, list[str]]]

TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods")
"""The last two are opened only to say how to save them."""

# A separator that never occurs, so that "24,995" in a one-column file stays one cell.
_NO_SEPARATOR = "\x1f"
_SEPARATORS = (_NO_SEPARATOR, "\t", ";", ",", "|")
_DECLARED_SEPARATOR = re.compile(r'"?sep=(.)"?\s*\n', re.IGNORECASE)
_CODE_FENCE = re.compile(r"^```\w*", re.MULTILINE)
_SHOWN_SIGN = re.compile(r'["\\]?([-+±])')
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"


@dataclass(frozen=True)
class Grid:
    """One way to see a file as numbered rows: a sheet, or the text cut at one separator."""

    rows: Callable[[], Cells]
    sheet: str | None = None
    separator: str | None = None


def read_grids(path: Path, encoding: str | None, *, as_shown: bool = False) -> list[Grid]:
    """List the grids that the file may hold; the header decides which one is meant.

    `as_shown` also heeds a workbook's merged cells and number formats, which is slower.
    """
    content = read_bytes(path)
    if content.startswith(_OLD_EXCEL):
        raise InputError(f"{path}: an old or protected Excel file; save it as .xlsx or CSV")
    if content.startswith(b"PK\x03\x04"):
        return _shown_sheets(content, path) if as_shown else _sheets(content, path)
    text = decode_text(content, path, encoding)
    if "```" in text:
        text = _CODE_FENCE.sub("", text)
    declared = _DECLARED_SEPARATOR.match(text)
    separators = (declared[1],) if declared else _SEPARATORS
    return [Grid(partial(_text_rows, text, mark, path), separator=mark) for mark in separators]


def _text_rows(text: str, separator: str, path: Path) -> Cells:
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True)
    number = 1
    try:
        for cells in reader:
            yield number, [_stripped(cell) for cell in cells]
            number = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"{path}, row {number}: {error}; check its quotes") from None


def _stripped(cell: str) -> str:
    """A leading line break is kept, since it shows that a stray quote has swallowed rows."""
    return cell.rstrip() if cell.startswith(("\r", "\n")) else cell.strip()


def _visible_sheets(content: bytes, path: Path, **options: bool) -> list[Any]:
    import openpyxl

    try:
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(io.BytesIO(content), **options)
    except (zipfile.BadZipFile, zlib.error, KeyError, OSError, TypeError, ValueError, SyntaxError):
        raise InputError(f"{path}: not an Excel workbook; save it as .xlsx or CSV") from None
    return [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]


def _sheets(content: bytes, path: Path) -> list[Grid]:
    sheets = _visible_sheets(content, path, read_only=True, data_only=True)
    return [Grid(partial(_sheet_rows, sheet), sheet.title) for sheet in sheets]


def _shown_sheets(content: bytes, path: Path) -> list[Grid]:
    values = _visible_sheets(content, path, data_only=True)
    formulas = _visible_sheets(content, path, read_only=True)
    return [
        Grid(partial(_copied_rows, _shown_rows(sheet, written)), sheet.title)
        for sheet, written in zip(values, formulas, strict=True)
    ]


def _shown_rows(sheet: Any, written: Any) -> dict[int, list[str]]:
    # Only cells that hold something are visited: formatting may reach to the sheet's last row.
    written.reset_dimensions()
    rows = {
        number: [
            "" if value is None else _shown_text(sheet.cell(number, column), value)
            for column, value in enumerate(values, start=1)
        ]
        for number, values in enumerate(written.iter_rows(values_only=True), start=1)
    }
    for merged in sheet.merged_cells.ranges:
        # A cell that is merged downwards, such as a shared tolerance, holds for each of its rows.
        index = merged.min_col - 1
        text = "".join(rows.get(merged.min_row, [])[index : index + 1])
        for number in range(merged.min_row + 1, min(merged.max_row, len(rows)) + 1):
            rows[number] += [""] * (index + 1 - len(rows[number]))
            rows[number][index] = text
    return rows


def _shown_text(cell: Any, written: object) -> str:
    if cell.value is None:
        # A formula that no spreadsheet program has worked out must not pass for an empty cell.
        return str(written) if cell.data_type == "n" else ""
    if type(cell.value) not in (int, float):
        return _cell_text(cell.value)
    positive_format = cell.number_format.partition(";")[0]
    if "%" in positive_format:
        return f"{_cell_text(cell.value * 100)}%"
    sign = _SHOWN_SIGN.match(positive_format) if cell.value > 0 else None
    return (sign[1] if sign else "") + _cell_text(cell.value) + "°" * ("°" in positive_format)


def _copied_rows(rows: dict[int, list[str]]) -> Cells:
    return ((number, list(cells)) for number, cells in rows.items())


def _sheet_rows(sheet: Any) -> Cells:
    # Some programs state a wrong size for the sheet, which would cut rows off.
    sheet.reset_dimensions()
    for number, values in enumerate(sheet.iter_rows(values_only=True), start=1):
        yield number, [_cell_text(value) for value in values]


def _cell_text(value: object) -> str:
    if isinstance(value, float):
        # Excel shows 15 digits; beyond them lies binary noise that could cross a limit.
        return f"{value:.15g}"
    if isinstance(value, datetime):
        return value.isoformat(sep=" ").removesuffix(" 00:00:00")
    return "" if value is None else str(value).strip()
