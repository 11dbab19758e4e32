"""Parts a second from a readings file, beside the same synced transaction in bare SQLite."""

import shutil
import sqlite3
import time
import uuid
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path

from benchmarks._harness import Figure, Usage, interleaved, run_station
from station.store.schema import MIGRATIONS

PARTS = 20_000


def measure(folder: Path) -> Iterator[Figure]:
    """Time the whole command: start-up, checking the file, judging, storing and printing."""
    readings, data = folder / "readings.csv", folder / "data"
    rows = (f"SN-{number},24.{987 + number % 13}\n" for number in range(PARTS))
    readings.write_text("part,value\n" + "".join(rows), encoding="utf-8")
    usages: list[Usage] = []

    def station() -> float:
        shutil.rmtree(data, ignore_errors=True)
        job = ("size", "--set", "size=25h6", "--readings", readings)
        usages.append(run_station("run", *job, "--json", "--data", data))
        return PARTS / usages[-1].seconds

    def bare() -> float:
        return _floor(folder / f"{uuid.uuid4()}.db", _stored_rows(data))

    ours, floor = interleaved(station, bare)
    yield Figure("Readings file", "parts/s", ours, floor, "bare SQLite", at_least=0.5)
    peak = max(usage.peak_megabytes for usage in usages)
    yield Figure("Readings file, peak memory", "MB", peak, at_most=100)


def _stored_rows(data: Path) -> list[tuple[object, ...]]:
    with closing(sqlite3.connect(data / "station.db")) as connection:
        query = "SELECT id, station, part, amends, body, substr(body, -66, 64) FROM chain"
        rows = connection.execute(query).fetchall()
    assert len(rows) == PARTS
    return rows


def _floor(path: Path, rows: list[tuple[object, ...]]) -> float:
    """Write the station's own rows again, ready-made, into the same tables."""
    with closing(sqlite3.connect(path, isolation_level=None)) as connection:
        for pragma in ("journal_mode=WAL", "synchronous=FULL", "foreign_keys=ON", "fullfsync=ON"):
            connection.execute(f"PRAGMA {pragma}")
        for migrate in MIGRATIONS:
            migrate(connection)
        start = time.perf_counter()
        for position, row in enumerate(rows, start=1):
            connection.execute("BEGIN IMMEDIATE")
            connection.execute("SELECT store, sequence + 1, hash FROM head").fetchone()
            connection.execute("INSERT INTO chain VALUES (NULL, ?, ?, ?, ?, ?)", row[:5])
            connection.execute("INSERT INTO outbox VALUES (?)", (position,))
            connection.execute("UPDATE head SET sequence = ?, hash = ?", (position, row[5]))
            connection.execute("COMMIT")
        seconds = time.perf_counter() - start
    path.unlink()
    return len(rows) / seconds
