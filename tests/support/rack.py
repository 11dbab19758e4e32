"""Instruments on real ports, as a bench file sets them up."""

from contextlib import contextmanager

from station.instruments.rack import Rack
from station.instruments.settings import read_entry
from tests.support.drivers import NEEDED_OPTIONS


@contextmanager
def racked(**entries):
    rack = Rack({role: read_entry(entry) for role, entry in entries.items()})
    try:
        yield rack
    finally:
        rack.close()


@contextmanager
def connected(port, driver="mitutoyo-01a", **settings):
    with racked(
        gauge={"driver": driver, "port": port} | NEEDED_OPTIONS.get(driver, {}) | settings
    ) as rack:
        instrument = rack.instruments["gauge"]
        instrument.port.open()
        yield instrument


def value_of(instrument):
    return f"{instrument.read().quantity.value:f}"
