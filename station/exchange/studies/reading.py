"""Reads a gauge study from a CSV, xlsx or DFQ file."""

import logging
import math
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from msgspec.structs import replace

from station.exchange.dfq.model import DFQ_SUFFIXES
from station.exchange.studies.layout import LABELS, NAMES, SUMMARY, Layout, find_layout
from station.files.marks import split_unit
from station.files.tables import Row
from station.model.errors import InputError, Problems, unknown
from station.model.numbers import read_number
from station.model.units import find_unit
from station.quality.studies.model import Kind, Observation, Settings, Study, cleaned

_SIZES = ("reference", "lower", "upper")
_EXTREMES = ("min", "max", "minimum", "maximum")

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class _Found:
    """A reading with what its file says of its characteristic."""

    observation: Observation
    characteristic: str
    unit: str | None
    tolerance: float | None


def read_study(
    path: Path,
    kind: Kind | None = None,
    settings: Settings | None = None,
    *,
    reference: float | None = None,
    characteristic: str | None = None,
) -> Study:
    """With no `kind`, the columns tell it. With no tolerance, the file's limits give it."""
    is_qdas = path.suffix.lower() in DFQ_SUFFIXES
    found = [*_from_qdas(path)] if is_qdas else _from_table(find_layout(path))
    found = _of_one_characteristic(path, found, characteristic)
    units = {one.unit for one in found if one.unit}
    if len(units) > 1:
        raise InputError(f"{path}: it has values in {' and '.join(sorted(units))}; use one unit")
    settings = settings or Settings()
    if settings.tolerance is None and (widths := {one.tolerance for one in found} - {None}):
        if len(widths) > 1:
            raise InputError(f"{path}: its limits differ from row to row; give --tolerance")
        settings = replace(settings, tolerance=widths.pop())
    observations = [one.observation for one in found]
    if reference is not None:
        if {one.reference for one in observations} - {None, reference}:
            raise InputError(f"{path} gives another reference; leave --reference out")
        observations = [replace(one, reference=reference) for one in observations]
    subject = ", ".join(filter(None, (found[0].characteristic, path.name)))
    return Study(
        kind or _kind(observations), observations, settings, min(units, default=None), subject
    )


def _kind(observations: list[Observation]) -> Kind:
    if len({one.operator for one in observations}) > 1:
        return "rr"
    if len({one.reference for one in observations}) > 1:
        return "linearity"
    return "rr" if len({one.part for one in observations}) > 1 else "type1"


def _of_one_characteristic(path: Path, found: list[_Found], wanted: str | None) -> list[_Found]:
    names = list(dict.fromkeys(one.characteristic for one in found))
    if not names:
        raise InputError(f"{path}: no readings under the header")
    if wanted is None and len(names) > 1:
        raise InputError(f"{path} holds {', '.join(names)}; choose one with --characteristic")
    if wanted is not None and wanted not in names:
        raise unknown("characteristic", wanted, filter(None, names))
    return [one for one in found if wanted in (None, one.characteristic)]


def _from_qdas(path: Path) -> Iterator[_Found]:
    """A piece's id is the part, and its values by one operator are the trials."""
    from station.exchange.dfq.reading import read_dfq
    from station.exchange.results.from_dfq import dfq_results

    frame = dfq_results(read_dfq(path), path)
    frame = frame[frame["value"].notna() & (frame["excluded"] != "marked")]
    for row in frame.to_dict("records"):
        width = cleaned(row["upper"] - row["lower"])
        observation = Observation(row["value"], row["part"] or "", row["operator"] or "")
        tolerance = None if math.isnan(width) else width
        yield _Found(observation, row["characteristic"], row["unit"], tolerance)


def _from_table(layout: Layout) -> list[_Found]:
    table, found = layout.table, []
    if "value" in layout.readings:
        table.refuse_split_numbers("value")
    else:
        table.refuse_uneven_rows()
    references: dict[str, str] = {}
    with Problems() as problems:
        for row in _rows(layout):
            # Where the parts are columns, their references make a row.
            if any(NAMES.meaning(row.text(name)) == "reference" for name in LABELS):
                references = row.cells
            elif "value" in layout.readings or any(map(row.text, layout.readings)):
                for column, said in layout.readings.items():
                    cells = {"reference": references.get(column, "")} | row.cells | said
                    with problems.at(table.place(row.number, column)):
                        found += _reading(layout, column, cells)
            else:
                _log.warning("%s has no readings, and is left out", table.place(row.number))
    return _spelled_alike(found)


def _rows(layout: Layout) -> Iterator[Row]:
    """Leave out averages and ranges, and repeat a label that stands only in its first row."""
    table = layout.table
    first_cells = {number: next(filter(None, cells), "") for number, cells in table.grid.rows()}
    carried: dict[str, str] = {}
    for row in table.rows():
        first = first_cells[row.number]
        labels = [row.text(name) for name in LABELS]
        labels += [] if first == row.text("characteristic") else [first]
        # Max may be the operator.
        is_extreme = first.casefold() in _EXTREMES and first != row.text("operator")
        if is_extreme or any(map(SUMMARY.search, labels)) or not any(row.cells.values()):
            continue
        if row.text("part") not in ("", carried.get("part")):
            carried.pop("reference", None)
        shared = ("part", "operator", "reference", "characteristic", "unit")
        carried |= {name: row.text(name) for name in shared if row.text(name)}
        yield Row(row.number, row.cells | carried)


def _reading(layout: Layout, column: str, cells: dict[str, str]) -> list[_Found]:
    part, operator, trial = (cells.get(name, "") for name in ("part", "operator", "trial"))
    if not cells[column]:
        if column != "value":
            # The grid's own check names every gap.
            return []
        named = [f"{name} {cells[name]}" for name in LABELS if cells.get(name)]
        raise InputError(f"{', '.join(named) or 'a reading'} is missing; measure it")
    columns = layout.table.columns
    value, own = split_unit(cells[column])
    unit = own or _unit(cells.get("unit")) or columns[column].unit
    amounts = {name: split_unit(cells[name]) for name in _SIZES if cells.get(name)}
    for name, (_, written) in amounts.items():
        other = written or (columns[name].unit if name in columns else None)
        if unit and other not in (None, unit):
            raise InputError(f"it is in {unit}, and its {name} in {other}; use one unit")
    reference, lower, upper = (
        read_number(amounts[name][0]) if name in amounts else None for name in _SIZES
    )
    observation = Observation(
        float(read_number(value)),
        part,
        operator,
        trial,
        None if reference is None else float(reference),
    )
    tolerance = None if lower is None or upper is None else float(upper - lower)
    return [_Found(observation, cells.get("characteristic", ""), unit, tolerance)]


def _unit(text: str | None) -> str | None:
    unit = find_unit(text) if text else None
    return unit.name if unit else text


def _spelled_alike(found: list[_Found]) -> list[_Found]:
    """Ann and ANN are one operator."""
    spellings: dict[str, str] = {}
    alike = []
    for one in found:
        name = one.observation.operator
        name = spellings.setdefault(" ".join(name.casefold().split()), name)
        observation = replace(one.observation, operator=name)
        alike.append(_Found(observation, one.characteristic, one.unit, one.tolerance))
    return alike
