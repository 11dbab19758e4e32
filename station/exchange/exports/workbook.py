"""An Excel workbook with a row for every result."""

import logging
from collections.abc import Iterator, Sequence
from typing import Any, BinaryIO

import pandas as pd
from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter

from station.exchange.exports.job import Job, cells_of, wall_times
from station.exchange.results.columns import FLAGS, NUMBERS
from station.exchange.spreadsheet_text import guarded

ROWS_A_SHEET = 2**20 - 1
_LONGEST_TEXT = 32_767
_WIDTHS = {"time": 20, "plan": 22, "characteristic": 26, "record": 38}

_log = logging.getLogger(__name__)


def write_workbook(job: Job, file: BinaryIO) -> None:
    """Write xlsx. What one sheet cannot hold goes on to the next."""
    book = Workbook(write_only=True)
    sheet, room = None, 0
    for frame in job.frames():
        for row in _rows(frame, job):
            if sheet is None or not room:
                sheet, room = _new_sheet(book, list(frame.columns)), ROWS_A_SHEET
            sheet.append([_text_cell(sheet, one) if type(one) is _Risky else one for one in row])
            room -= 1
    book.save(file)


class _Risky(str):
    """Text that would be taken for a formula or an error code."""

    __slots__ = ()


def _rows(frame: pd.DataFrame, job: Job) -> Iterator[tuple[Any, ...]]:
    columns: list[list[Any]] = []
    for name in frame.columns:
        if name == "time":
            columns.append(wall_times(frame[name], job.style.zone))
        elif name in NUMBERS or name in FLAGS:
            columns.append(cells_of(frame[name]))
        else:
            cells = cells_of(frame[name])
            fit = {text: _fit(text, name) for text in set(cells) if text}
            columns.append(list(map(fit.get, cells)))
    return zip(*columns, strict=True)


def _fit(text: str, column: str) -> str:
    if len(text) > _LONGEST_TEXT:
        _log.warning("a cell of '%s' is too long for Excel and is left empty; use CSV", column)
        return ""
    text = ILLEGAL_CHARACTERS_RE.sub("\ufffd", text)
    text = text.replace("\ufffe", "\ufffd").replace("\uffff", "\ufffd")
    return _Risky(text) if text.startswith("#") or guarded(text) != text else text


def _text_cell(sheet: Any, text: str) -> Any:
    cell = WriteOnlyCell(sheet, str(text))
    cell.data_type = "s"
    # With this it stays text even after someone has edited the cell.
    cell.quotePrefix = True
    return cell


def _new_sheet(book: Workbook, names: Sequence[str]) -> Any:
    count = len(book.worksheets)
    sheet = book.create_sheet(f"Results {count + 1}" if count else "Results")
    sheet.freeze_panes = "A2"
    headings = [WriteOnlyCell(sheet, name) for name in names]
    for index, (name, heading) in enumerate(zip(names, headings, strict=True), 1):
        sheet.column_dimensions[get_column_letter(index)].width = _WIDTHS.get(name, 13)
        heading.font = Font(bold=True)
    sheet.append(headings)
    return sheet
