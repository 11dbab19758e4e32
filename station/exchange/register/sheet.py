"""Imports the spreadsheets that a lab keeps: its list of gauges, and a set's certificate."""

from dataclasses import dataclass, field
from pathlib import Path

from station.exchange.register.fields import (
    OVERDUE,
    SPELLINGS,
    Fields,
    check_dates,
    check_value,
    is_nothing,
    read_field,
    read_quantity,
    read_small,
    read_width,
)
from station.files.conventions import DateOrder
from station.files.dates import order_shown_by
from station.files.tables import Row, Table, read_table
from station.model.entries import local_day
from station.model.errors import InputError, Problems
from station.model.gauges import CertifiedValue
from station.store.gauge_changes import merged
from station.store.gauges import Register

_VALUE_COLUMNS = {
    "name": ("serial", "serial no", "serial number", "id", "face", "wire", "piece", "номер"),
    "nominal": ("nominal size", "nominal length", "size", "номинал", "номинальный размер"),
    "value": ("actual", "actual size", "certified", "certified size", "действительный размер"),
    "deviation": ("error", "deviation from nominal", "отклонение"),
    "uncertainty": ("u", "expanded uncertainty", "неопределённость"),
    "missing": ("lost", "утерян"),
}
_NUMBERS = (
    "range",
    "resolution",
    "permissible_error",
    "uncertainty",
    "nominal",
    "value",
    "deviation",
)
_YES, _NO = ("yes", "y", "x", "1", "true", "missing", "lost", "да"), ("no", "n", "0", "false")


@dataclass
class Imported:
    """What an import did."""

    added: list[str] = field(default_factory=list)
    changed: list[str] = field(default_factory=list)
    unchanged: list[str] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)


def import_sheet(
    register: Register,
    path: Path,
    *,
    person: str | None = None,
) -> Imported:
    """Add and update entries. If any row is wrong, all wrong rows are named and none is taken."""
    table = read_table(path, SPELLINGS, needs=["id", "serial"], numbers=_NUMBERS)
    table.refuse_uneven_rows()
    rows = [row for row in table.rows() if any(row.cells.values())]
    if not rows:
        raise InputError(f"{path}: there is no gauge under the header")
    order = order_shown_by(row.text(name) for row in rows for name in ("calibrated", "due"))
    outcome = Imported(remarks=_unread_columns(table))
    with register.changing() as events, Problems() as problems:
        entries = {row.number: _read_row(table, row, order, problems) for row in rows}
        _refuse_repeats(table, entries, register, problems)
        for fields in (fields for fields in entries.values() if "id" in fields):
            known = register.find(fields["id"])
            new, remark = merged(known, fields, person, f"imported from {path.name}")
            events += new
            fate = outcome.added if not known else outcome.changed if new else outcome.unchanged
            fate.append(fields["id"])
            outcome.remarks += [remark] if remark else []
    return outcome


def _unread_columns(table: Table) -> list[str]:
    read = {column.index for column in table.columns.values()}
    unread = [f"'{name}'" for index, name in enumerate(table.header) if name and index not in read]
    return [f"columns that were not read: {', '.join(unread)}"] if unread else []


def _read_row(table: Table, row: Row, order: DateOrder | None, problems: Problems) -> Fields:
    fields: Fields = {}
    for name, text in row.cells.items():
        if not is_nothing(text):
            with problems.at(table.place(row.number, name)):
                fields |= read_field(name, text, table.columns[name].unit, order)
    if description := fields.pop("description", None):
        fields.setdefault("kind", description)
    if "id" not in table.columns and "serial" in fields:
        fields["id"] = fields["serial"]
    with problems.at(table.place(row.number)):
        if "id" not in fields:
            raise InputError("the gauge has no id; give it one")
        check_dates(fields)
        _settle_overdue(fields)
    return fields


def _settle_overdue(fields: Fields) -> None:
    if fields.get("status") != OVERDUE:
        return
    del fields["status"]
    calibrated, interval = fields.get("calibrated"), fields.get("interval")
    due = fields.get("due") or (calibrated and interval and interval.after(calibrated))
    if due and due > local_day():
        raise InputError(f"it is marked overdue, but is due on {due}; mend the one or the other")


def _refuse_repeats(
    table: Table, entries: dict[int, Fields], register: Register, problems: Problems
) -> None:
    renumbered = {one.get("id", "").casefold() for one in entries.values() if "serial" in one}
    holders = {
        ("serial", gauge.serial.casefold()): f"belongs to {gauge.id} in the register"
        for gauge in register.all()
        if gauge.serial and gauge.id.casefold() not in renumbered
    }
    for number, fields in entries.items():
        for name in (name for name in ("id", "serial") if name in fields and name in table.columns):
            key, word = (name, fields[name].casefold()), "id" if name == "id" else "serial number"
            if key in holders:
                cause = f"the {word} '{fields[name]}' {holders[key]}; each gauge needs its own"
                problems.add(table.place(number, name), cause)
            holders.setdefault(key, f"is in row {number} too")


def read_values(path: Path) -> tuple[CertifiedValue, ...]:
    """Read a certificate's table: a row for each block, wire or face."""
    table = read_table(path, _VALUE_COLUMNS, needs=["value", "deviation"], numbers=_NUMBERS)
    table.refuse_uneven_rows()
    values = []
    with Problems() as problems:
        for row in table.rows():
            with problems.at(table.place(row.number)):
                values += [check_value(_read_value(table, row))] if any(row.cells.values()) else []
    if not values:
        raise InputError(f"{path}: there is no value under the header")
    return tuple(values)


def _read_value(table: Table, row: Row) -> CertifiedValue:
    cells = {
        name: (text, table.columns[name].unit)
        for name, text in row.cells.items()
        if not is_nothing(text)
    }
    mark = row.text("missing").casefold() if "missing" in cells else "no"
    if mark not in _YES + _NO:
        raise InputError(f"'{mark}' does not say whether it is missing; write yes or no")
    nominal = read_quantity(*cells["nominal"]) if "nominal" in cells else None
    value = read_quantity(*cells["value"]) if "value" in cells else None
    if nominal and "deviation" in cells:
        text, unit = cells["deviation"]
        if unit is None and text[-1].isdigit():
            raise InputError(f"the deviation {text} has no unit; head its column 'deviation (um)'")
        deviation = read_small(text, unit)
        if type(deviation) is not type(nominal) or (value and value != nominal + deviation):
            raise InputError("the nominal, the deviation and the value do not agree")
        value = nominal + deviation
    value = value or (nominal if mark in _YES else None)
    if value is None:
        raise InputError("give the value, or the nominal and the deviation")
    return CertifiedValue(
        name=row.text("name") if "name" in cells else None,
        nominal=nominal,
        value=value,
        uncertainty=read_width(*cells["uncertainty"]) if "uncertainty" in cells else None,
        missing=mark in _YES,
    )
