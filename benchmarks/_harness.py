"""What benchmarks share: their figures, interleaved rounds, and running the real command."""

import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass

import psutil  # type: ignore[import-untyped]

_SAMPLE_SECONDS = 0.01


@dataclass(frozen=True)
class Figure:
    """One row of the table. With a peer the target bounds the ratio, without one our value."""

    name: str
    unit: str
    ours: float
    peer: float | None = None
    peer_name: str = ""
    at_least: float | None = None
    at_most: float | None = None

    @property
    def ratio(self) -> float | None:
        """Our value over the peer's or the floor's."""
        return None if self.peer is None else self.ours / self.peer

    @property
    def met(self) -> bool:
        """Whether the target, if there is one, is reached."""
        judged = self.ours if self.ratio is None else self.ratio
        return (self.at_least is None or judged >= self.at_least) and (
            self.at_most is None or judged <= self.at_most
        )


@dataclass(frozen=True)
class Usage:
    """What one run of a command took."""

    seconds: float
    peak_megabytes: float


def interleaved(*contenders: Callable[[], float], rounds: int = 5) -> list[float]:
    """Give each contender's median. They take turns, so that other load falls on all alike."""
    outcomes = [[contender() for contender in contenders] for _ in range(rounds)]
    return [statistics.median(column) for column in zip(*outcomes, strict=True)]


def run_station(*arguments: object) -> Usage:
    """Run `station` in a process of its own, from its start to its exit, which must be 0."""
    command = [sys.executable, "-m", "station", *map(str, arguments)]
    peak, start = 0, time.perf_counter()
    with psutil.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL) as process:
        # Sampled, because the kernel's own peak for a child starts at its parent's size.
        while process.poll() is None:
            with suppress(psutil.NoSuchProcess):
                peak = max(peak, process.memory_info().rss)
            time.sleep(_SAMPLE_SECONDS)
    if process.returncode:
        raise subprocess.CalledProcessError(process.returncode, command)
    return Usage(time.perf_counter() - start, peak / 1e6)
