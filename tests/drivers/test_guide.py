"""Both examples of the guide to adding a gauge, against the simulators' unlisted gauge."""

import re
from pathlib import Path

import pytest

from tests.support.drivers import virtual

GUIDE = (Path(__file__).parents[2] / "docs" / "own-drivers.md").read_text(encoding="utf-8")
BENCH, _, DRIVER, _ = re.findall(r"```\w+\n(.*?)```", GUIDE, re.DOTALL)


@pytest.fixture
def port():
    with virtual("line", fault="2:error").serve() as server:
        yield server.port


def test_the_bench_entry(station, port):
    bench = station.write("acme.toml", BENCH.replace("COM3", port))
    done = station("run", "size", "--set=size=25h6", "--set=count=2", "--bench", bench, "--json")
    assert [reading["value"] for reading in done.json["readings"]] == ["24.993"]
    assert (done.code, "FAULT 2" in done.err) == (3, True)


def test_the_driver_in_a_package_of_its_own(station, port):
    station.write("acme_gauges.py", DRIVER)
    station.write("acme-1.dist-info/METADATA", "Name: acme\nVersion: 1\n")
    entry_point = "[gauge_station.drivers]\nacme = acme_gauges:Acme\n"
    station.write("acme-1.dist-info/entry_points.txt", entry_point)
    done = station("read", "--driver", "acme", "--port", port, "--count", 2)
    assert [(event["kind"], event["value"]) for event in done.lines] == [
        ("reading", "24.993"),
        ("error", None),
    ]
