"""An ISO 286 look-up from text, beside the isofits package, which is given the parts ready."""

import time
from collections.abc import Iterator
from pathlib import Path

import isofits

from benchmarks._harness import Figure, interleaved
from station.standards import read_callout

LOOK_UPS = 5000
CLASSES = ("H7", "h6", "g6", "F8", "k6", "P7", "js6", "N7", "r6", "H11")


def measure(_: Path) -> Iterator[Figure]:
    """Every size differs and no result is cached; the tables are loaded beforehand."""
    asked = [
        (round(3.5 + number * 0.079, 3), CLASSES[number % len(CLASSES)])
        for number in range(LOOK_UPS)
    ]
    texts = [f"{size}{name}" for size, name in asked]
    parts = [("hole" if name.isupper() else "shaft", size, name, "both") for size, name in asked]

    def station() -> float:
        start = time.perf_counter()
        for text in texts:
            read_callout(text)
        return (time.perf_counter() - start) / LOOK_UPS * 1e6

    def peer() -> float:
        start = time.perf_counter()
        for arguments in parts:
            isofits.isotol(*arguments)
        return (time.perf_counter() - start) / LOOK_UPS * 1e6

    station()
    ours, theirs = interleaved(station, peer, rounds=9)
    yield Figure("ISO 286 look-up", "µs", ours, theirs, "isofits", at_most=10)
