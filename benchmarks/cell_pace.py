"""Parts with ten characteristics, stored and published, beside OpenHTF with its JSON output."""

import subprocess
import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from benchmarks._cell import Line, broker, gauge, process, write_cell
from benchmarks._harness import Figure, interleaved

_CHARACTERISTICS = 10
_PARTS = 400
_RUNS = 60
# It is spared the gauge, the sync and the broker.
_OPENHTF = r"""
import sys, time
folder, characteristics, runs = sys.argv.pop(1), int(sys.argv.pop(1)), int(sys.argv.pop(1))
import openhtf
from openhtf.output.callbacks.json_factory import OutputToJSON
from openhtf.util import console_output
console_output.CLI_QUIET = True
def phase(name):
    @openhtf.PhaseOptions(name=name)
    @openhtf.measures(openhtf.Measurement(name).in_range(24.987, 25.0))
    def measure(test):
        test.measurements[name] = 24.993
    return measure
test = openhtf.Test(*(phase(f"d{number}") for number in range(characteristics)))
test.add_output_callbacks(OutputToJSON(folder + "/{dut_id}.{start_time_millis}.json"))
start = time.perf_counter()
for number in range(runs):
    assert test.execute(test_start=lambda: f"SN-{number}")
print(runs / (time.perf_counter() - start))
"""


def measure(folder: Path) -> Iterator[Figure]:
    """Yield this benchmark's rows."""
    with (
        broker(folder) as port,
        gauge(_CHARACTERISTICS) as device,
        process(*write_cell(folder, "cell", port, device, _CHARACTERISTICS)),
    ):
        line = Line(port, "cell")
        ours, peer = interleaved(partial(line.pace, _PARTS), partial(_openhtf, folder))
    yield Figure("Cell, ten characteristics", "parts/s", ours, peer, "OpenHTF", at_least=5)


def _openhtf(folder: Path) -> float:
    # OpenHTF reads its phases' source, so they must be in a file.
    script = folder / "peer.py"
    script.write_text(_OPENHTF, encoding="utf-8")
    command = [sys.executable, str(script), str(folder), str(_CHARACTERISTICS), str(_RUNS)]
    return float(subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout.split()[-1])
