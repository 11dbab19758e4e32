"""Every installed driver that has a port, with the simulator of the same name."""

from station.instruments.decoder import Decoder
from station.instruments.settings import read_entry
from station.plugins import load_plugin, load_plugins

CABLED = [name for name, driver in load_plugins("driver").items() if not driver.typed]
# What a user would write to describe the simulators' unlisted gauge.
NEEDED_OPTIONS = {
    "line": {
        "request": "SEND\r",
        "terminator": "\r\n",
        "pattern": r"VAL (?P<value>[+-][0-9]+\.[0-9]+) (?P<unit>mm|in)",
        "errors": r"FAULT [0-9]+",
        "zero": "ZERO\r",
    }
}


def driver_for(name, **options):
    given = {"driver": name} | NEEDED_OPTIONS.get(name, {}) | options
    return read_entry(given, needs_port=False).driver


def decoded(driver, *pieces):
    decoder = Decoder(driver)
    return [event for piece in pieces for event in decoder.feed(piece)] + decoder.finish()


def virtual(name, **settings):
    kind = load_plugin("simulator", name)
    return kind(kind.settings_type(**settings))


def visa_name(port):
    if port.startswith("socket://"):
        return f"TCPIP::{port.removeprefix('socket://').replace(':', '::')}::SOCKET"
    return f"ASRL{port}::INSTR"
