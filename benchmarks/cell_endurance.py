"""Pace and memory from part 1,000 to part 200,000, or to part STATION_BENCH_PARTS."""

import os
import statistics
from collections.abc import Iterator
from pathlib import Path

from benchmarks._cell import Line, broker, gauge, process, write_cell
from benchmarks._harness import Figure, interleaved

_CHARACTERISTICS = 10
_YOUNG_PARTS = 1000
_PARTS_A_ROUND = 200


def measure(folder: Path) -> Iterator[Figure]:
    """Compare an old cell with a young one in turns, since other load changes in minutes."""
    parts = max(_YOUNG_PARTS, int(os.environ.get("STATION_BENCH_PARTS", "200000")))
    with (
        broker(folder) as port,
        gauge(_CHARACTERISTICS) as first,
        gauge(_CHARACTERISTICS) as second,
        process(*write_cell(folder, "old", port, first, _CHARACTERISTICS)) as cell,
        process(*write_cell(folder, "young", port, second, _CHARACTERISTICS)),
    ):
        old, megabytes = Line(port, "old"), []
        for _ in range(parts // _YOUNG_PARTS):
            old.pace(_YOUNG_PARTS)
            megabytes.append(cell.memory_info().rss / 1e6)
        young = Line(port, "young")
        young.pace(_YOUNG_PARTS)
        late, early = interleaved(
            lambda: old.pace(_PARTS_A_ROUND), lambda: young.pace(_PARTS_A_ROUND), rounds=9
        )
    then, last = f"at part {_YOUNG_PARTS:,}", statistics.median(megabytes[-3:])
    yield Figure(f"Cell's pace at part {parts:,}", "parts/s", late, early, then, at_least=0.8)
    yield Figure(f"Cell's memory at part {parts:,}", "MB", last, megabytes[0], then, at_most=1.1)
    yield Figure("Cell's peak memory", "MB", max(megabytes), at_most=150)
