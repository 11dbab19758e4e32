"""Runs atheris on every decoder: `python -m tests.drivers.fuzz -max_total_time=120`."""

import sys
import tempfile
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["drivers", "station.instruments"]):
    from station.model.quantities import quantity
    from station.plugins import plugin_names
    from tests.support.cases import load_cases
    from tests.support.drivers import decoded, driver_for

NAMES = plugin_names("driver")
DRIVERS = [driver_for(name) for name in NAMES]


def check(data):
    """The first byte chooses the driver, the second where the rest is split."""
    if len(data) > 2:
        driver, cut, stream = DRIVERS[data[0] % len(DRIVERS)], data[1], data[2:]
        events = decoded(driver, stream)
        assert decoded(driver, stream[:cut], stream[cut:]) == events
        for event in events:
            assert (event.value is not None) == (event.kind == "reading")
            assert event.value is None or quantity(event.value, event.unit or "mm").base.is_finite()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as corpus:
        for case in load_cases("protocols"):
            head = bytes([NAMES.index(case["protocol"]), 5])
            (Path(corpus) / case["id"]).write_bytes(head + bytes.fromhex(case["frame_hex"]))
        atheris.Setup([*sys.argv, corpus], check)
        atheris.Fuzz()
