"""Reads a scan that was recorded elsewhere: a column for each role, and optionally `seconds`."""

from collections.abc import Sequence
from pathlib import Path

from station.files.tables import read_table
from station.model.errors import InputError, located
from station.model.numbers import read_number
from station.model.quantities import kind_of
from station.model.scans import Scan


def read_samples(path: Path, roles: Sequence[str], encoding: str | None = None) -> Scan:
    """Read the samples. A header may name its unit, like `head (deg)`; bare columns are mm."""
    spellings = {role: ("value",) if len(roles) == 1 else () for role in roles} | {
        "seconds": ("time",)
    }
    table = read_table(path, spellings, needs=roles, encoding=encoding)
    if missing := [role for role in roles if role not in table.columns]:
        raise InputError(f"{table.place(table.header_row)}: no column named '{missing[0]}'")
    for role in roles:
        table.refuse_split_numbers(role)
    units = {role: table.columns[role].unit or "mm" for role in roles}
    rows = []
    for index, row in enumerate(table.rows()):
        try:
            seconds = read_number(row.text("seconds")) if "seconds" in table.columns else index
            values = [
                kind_of(unit).parse(row.text(role), unit).base for role, unit in units.items()
            ]
        except InputError as error:
            raise InputError(f"{table.place(row.number)}: {error}") from None
        rows.append([float(number) for number in (seconds, *values)])
    with located(path):
        return Scan(roles, rows)
