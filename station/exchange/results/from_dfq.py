"""A DFQ file's values as a frame. They have no verdict, since this station did not judge them."""

import re
from collections import Counter
from collections.abc import Sequence
from datetime import datetime, tzinfo
from pathlib import Path

import pandas as pd

from station.exchange.dfq.model import EMPTY, TRACE_NAMES, VALID, Characteristic, Transfer, Value
from station.exchange.results.columns import COLUMNS, FILE_COLUMNS, frame_of_rows
from station.exchange.results.from_tables import mark_excluded
from station.model.entries import in_utc
from station.model.units import find_unit

_TRACE = re.compile(rf"(?:^|; )({'|'.join(TRACE_NAMES)}): ([^;]+)")


def dfq_results(transfer: Transfer, path: Path, zone: tzinfo | None = None) -> pd.DataFrame:
    """List the values piece by piece. Their times are in `zone`, by default the local one."""
    columns = (*COLUMNS, *FILE_COLUMNS)
    rows = []
    for part, plan in zip(transfer.parts, plan_names(transfer, path), strict=True):
        characteristics = transfer.of(part)
        described = [
            _description(one) | {"plan": plan, "characteristic": name}
            for one, name in zip(characteristics, result_names(characteristics), strict=True)
        ]
        for piece in range(max((len(one.values) for one in characteristics), default=0)):
            for one, shared in zip(characteristics, described, strict=True):
                if piece < len(one.values):
                    cells = shared | _measurement(one, one.values[piece], zone)
                    rows.append([cells.get(column) for column in columns])
    frame = frame_of_rows(columns, rows)
    mark_excluded(frame, path)
    return frame


def plan_names(transfer: Transfer, path: Path) -> list[str]:
    """Give each part type a name of its own."""
    names = [part.name or part.number or path.stem for part in transfer.parts]
    return _told_apart(names, [part.number for part in transfer.parts])


def result_names(characteristics: Sequence[Characteristic]) -> list[str]:
    """Give each characteristic of one part type a name of its own."""
    names = [one.name or one.number or str(one.index) for one in characteristics]
    return _told_apart(names, [one.number for one in characteristics])


def unit_name(written: str | None) -> str | None:
    """Spell a unit as the station does, if it knows it."""
    return unit.name if written and (unit := find_unit(written)) else written


def _told_apart(names: list[str], numbers: list[str | None]) -> list[str]:
    uses = Counter(names)
    unique: dict[str, None] = {}
    for turn, (name, number) in enumerate(zip(names, numbers, strict=True), 1):
        own = (
            name if uses[name] == 1 else f"{name} ({number if number != name and number else turn})"
        )
        while own in unique:
            own += f" ({turn})"
        unique[own] = None
    return list(unique)


def _description(one: Characteristic) -> dict[str, object]:
    lower, upper = one.limits
    cells: dict[str, object] = {"part_number": one.part.number, "revision": one.part.revision}
    return cells | {
        "unit": unit_name(one.unit),
        "nominal": one.nominal,
        "lower": lower,
        "upper": upper,
    }


def _measurement(one: Characteristic, value: Value, zone: tzinfo | None) -> dict[str, object]:
    return {
        "time": _in_utc(value.time, zone),
        "part": value.piece,
        "value": value.value,
        "mean": value.value,
        "batch": value.batch,
        "machine": value.machine,
        "operator": value.operator,
        "gauge": value.gauge or one.gauge,
        "work_order": value.order,
        "excluded": None if value.attribute in (VALID, EMPTY) else "marked",
        "subgroup": value.subgroup,
        "sample_size": value.sample_size,
        "defects": value.errors,
        "outcome": _TRACE.sub("", value.text or "").removeprefix("; ") or None,
    } | dict(_TRACE.findall(value.text or ""))


def _in_utc(moment: datetime | None, zone: tzinfo | None) -> datetime | None:
    return moment and in_utc(moment.replace(tzinfo=moment.tzinfo or zone))
