"""The cell's pace while reports are made from its store, beside its pace alone."""

import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

from benchmarks._cell import Line, broker, gauge, process, write_cell
from benchmarks._harness import Figure, interleaved

_CHARACTERISTICS = 10
_PARTS = 300
_ROUND_SECONDS = 0.7
# One report after another, with the libraries loaded, so that one is always under way.
_REPORTS = r"""
from station.cli.main import main
while True:
    try:
        main()
    except SystemExit as end:
        if end.code:
            raise
"""


def measure(folder: Path) -> Iterator[Figure]:
    """Yield this benchmark's rows."""
    with (
        broker(folder) as port,
        gauge(_CHARACTERISTICS) as device,
        process(*write_cell(folder, "cell", port, device, _CHARACTERISTICS)),
    ):
        line = Line(port, "cell")
        parts = max(20, round(line.pace(_PARTS) * _ROUND_SECONDS))
        where = "--data", folder / "cell", "--output", folder / "shift.pdf", "--force"
        command = sys.executable, "-c", _REPORTS, "report", "summary", *where
        with process(*command) as reporter:
            if not reporter.stdout.readline():
                raise subprocess.CalledProcessError(reporter.wait(), "station report summary")

            def pace(*, reporting: bool) -> float:
                (reporter.resume if reporting else reporter.suspend)()
                return line.pace(parts)

            ours, alone = interleaved(
                lambda: pace(reporting=True), lambda: pace(reporting=False), rounds=9
            )
            if reporter.poll() is not None:
                raise subprocess.CalledProcessError(reporter.returncode, "station report summary")
    yield Figure("Cell, during a report", "parts/s", ours, alone, "no report", at_least=0.9)
