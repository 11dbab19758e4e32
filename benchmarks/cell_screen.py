"""The cell's keys during 20,000 parts, or STATION_BENCH_PARTS, and with a silent gauge."""

import os
import re
import select
import statistics
import sys
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path

from benchmarks._cell import Gauge, Line, broker, gauge, process, write_cell
from benchmarks._harness import Figure

_CHARACTERISTICS = 10
_PARTS_A_ROUND = 1000
_SILENT_CYCLES = 3
_DOWN = b"\x1b[B"
_STYLE = re.compile(rb"\x1b\[[0-9;?]*[a-zA-Z]")


class _Operator:
    """Moves the mark down the results, and times until the terminal has been sent its new place."""

    def __init__(self, terminal: int) -> None:
        self._terminal = terminal
        self._presses = 0

    def milliseconds_while(self, is_busy: Callable[[], bool]) -> list[float]:
        times = []
        while is_busy():
            self._read_for(0.3)
            times.append(self._press())
        return times

    def _press(self) -> float:
        self._presses += 1
        os.write(self._terminal, _DOWN)
        return self.wait_for_mark()

    def wait_for_mark(self) -> float:
        mark = re.compile(rf"▶ +d{self._presses % _CHARACTERISTICS}\.size".encode())
        start, drawn = time.perf_counter(), b""
        while not mark.search(_STYLE.sub(b"", drawn)):
            if time.perf_counter() - start > 20:
                sys.exit("The screen does not answer its key.")
            drawn += self._read(1)
        return (time.perf_counter() - start) * 1000

    def _read_for(self, seconds: float) -> None:
        end = time.monotonic() + seconds
        while (left := end - time.monotonic()) > 0:
            self._read(left)

    def _read(self, seconds: float) -> bytes:
        ready, _, _ = select.select([self._terminal], [], [], seconds)
        return os.read(self._terminal, 65536) if ready else b""


def measure(folder: Path) -> Iterator[Figure]:
    """Yield this benchmark's rows."""
    parts = max(_PARTS_A_ROUND, int(os.environ.get("STATION_BENCH_PARTS", "20000")))
    with (
        broker(folder) as port,
        gauge(_CHARACTERISTICS) as device,
        _terminal() as (near, far),
        process(
            *write_cell(folder, "cell", port, device, _CHARACTERISTICS),
            **dict.fromkeys(("stdin", "stdout", "stderr"), far),
            env=os.environ | {"TERM": "xterm-256color", "COLUMNS": "100", "LINES": "40"},
        ) as cell,
        ThreadPoolExecutor(1) as pool,
    ):
        line, operator = Line(port, "cell"), _Operator(near)
        line.pace(10)
        operator.wait_for_mark()
        running = pool.submit(
            lambda: [
                (line.pace(_PARTS_A_ROUND), cell.memory_info().rss / 1e6)
                for _ in range(parts // _PARTS_A_ROUND)
            ]
        )
        busy = operator.milliseconds_while(lambda: not running.done())
        paces, megabytes = zip(*running.result(), strict=True)
        waiting = pool.submit(_ask_silent_gauge, line, device)
        silent = operator.milliseconds_while(lambda: not waiting.done())
        waiting.result()
    for name, times in ((f"during {parts:,} parts", busy), ("with a silent gauge", silent)):
        yield Figure(f"Cell's keys {name}, median", "ms", statistics.median(times))
        yield Figure(f"Cell's keys {name}, slowest", "ms", max(times), at_most=100)
    quarter = max(1, len(paces) // 4)
    late, early = statistics.median(paces[-quarter:]), statistics.median(paces[:quarter])
    yield Figure("Pace with the screen, last quarter", "parts/s", late, early, "first quarter")
    yield Figure("Memory with the screen", "MB", megabytes[-1], megabytes[0], "at part 1,000")
    yield Figure("Peak memory with the screen", "MB", max(megabytes), at_most=150)


def _ask_silent_gauge(line: Line, device: Gauge) -> None:
    device.process.suspend()
    line.verdict = "incomplete"
    line.pace(_SILENT_CYCLES)


@contextmanager
def _terminal() -> Iterator[tuple[int, int]]:
    if sys.platform == "win32":
        raise OSError("this benchmark needs a pty")
    ends = os.openpty()
    try:
        yield ends
    finally:
        for end in ends:
            os.close(end)
