"""The cell's pace while reports are made from its store, beside its pace alone."""

import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

from benchmarks._cell import Line, broker, gauge, process, write_cell
from benchmarks._harness import Figure, interleaved

_CHARACTERISTICS = 10
_PARTS = 400
# Its libraries are loaded before it says so, so that all the time is spent on the store.
_REPORTS = r"""
import sys
from station.cli.main import app
def report():
    app(sys.argv[1:], standalone_mode=False)
while True:
    report()
"""


def measure(folder: Path) -> Iterator[Figure]:
    """Yield this benchmark's rows."""
    with (
        broker(folder) as port,
        gauge(_CHARACTERISTICS) as device,
        process(*write_cell(folder, "cell", port, device, _CHARACTERISTICS)),
    ):
        line = Line(port, "cell")
        line.pace(_PARTS)
        where = "--data", folder / "cell", "--output", folder / "shift.pdf", "--force"
        command = sys.executable, "-c", _REPORTS, "report", "summary", *where
        with process(*command) as reporter:
            if not reporter.stdout.readline():
                raise subprocess.CalledProcessError(reporter.wait(), "station report summary")

            def pace(*, reporting: bool) -> float:
                (reporter.resume if reporting else reporter.suspend)()
                return line.pace(_PARTS)

            ours, alone = interleaved(
                lambda: pace(reporting=True), lambda: pace(reporting=False), rounds=7
            )
    yield Figure("Cell, during a report", "parts/s", ours, alone, "no report", at_least=0.9)
