"""Finding the driver for a gauge that nobody has named."""

import pytest

from station.instruments.probing import Probe
from station.instruments.settings import read_entry
from tests.support.drivers import virtual

ANSWERING = "heidenhain-nd28x keyence-dlrs1a mahr-m1240 mitutoyo-01a modbus-rtu opto-rs scpi"
SENDING = "cdi digimatic-raw heidenhain-nd1100 magnescale-lt mitutoyo-uwave mux-mw"


@pytest.mark.parametrize("name", ANSWERING.split())
def test_asking_finds_the_driver(name):
    with virtual(name).serve() as server:
        (fit,) = Probe(server.port, {"timeout": "0.1"}).ask()
    assert (fit.entry["driver"], float(fit.event.value)) == (name, 24.993)
    assert read_entry(fit.entry).settings.port == server.port


@pytest.mark.parametrize("name", SENDING.split())
def test_listening_finds_the_driver(name):
    with virtual(name, push=0.03).serve() as server:
        assert [fit.entry["driver"] for fit in Probe(server.port, {}).listen(0.2)] == [name]


def test_listening_writes_nothing(play):
    gauge = play(b"01A+0012.345\r")
    assert (Probe(gauge.port, {}).listen(0.2), gauge.requests) == ([], [])


def test_the_request_that_resets_another_gauge_is_not_tried(play):
    gauge = play(b"")
    assert Probe(gauge.port, {"timeout": "0.02"}).ask() == []
    assert b"?\r" in gauge.requests
    assert b"R\r" not in gauge.requests


def test_parity_bits_in_the_data_suggest_7e2():
    with virtual("mitutoyo-01a", push=0.03, fault="parity").serve() as server:
        (fit,) = Probe(server.port, {}).listen(0.2)
    assert (fit.entry["driver"], fit.entry["framing"]) == ("mitutoyo-01a", "7E2")
