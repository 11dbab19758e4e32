"""`station read`, `decode` and `simulate`."""

import json
import sys
import time
from decimal import Decimal

import pytest
import serial

from tests.support.drivers import virtual


def test_read_prints_one_event_for_each_request(station, play):
    gauge = play(b"01A+0012.345\r", b"911\r", b"", b"01A+00?2.345\r", b"01A+0012.346\r")
    options = ("--port", gauge.port, "--count", 5, "--set", "timeout=0.2", "--json")
    done = station("read", "--driver", "mitutoyo-01a", *options)
    assert [(event["kind"], event["value"]) for event in done.lines] == [
        ("reading", "12.345"),
        ("error", None),
        ("error", None),
        ("malformed", None),
        ("reading", "12.346"),
    ]


def test_read_exits_with_3_when_no_value_came(station, play):
    assert station("read", "--driver", "opto-rs", "--port", play(b"ERR3\r").port).code == 3


def test_decode_reads_captured_bytes(station):
    done = station("decode", "--driver", "opto-rs", "-", stdin=b"SY203.1\r+001.234\r-00")
    assert [(event["kind"], event["value"]) for event in done.lines] == [
        ("status", None),
        ("reading", "1.234"),
        ("incomplete", None),
    ]


@pytest.mark.parametrize("wire", [(), ("--tcp", 0)])
def test_any_program_can_open_a_simulator(station, wire):
    process = station.start("simulate", "--set", "size=12.7", "--json", *wire)
    with serial.serial_for_url(json.loads(process.stdout.readline())["port"], timeout=10) as port:
        port.write(b"1\r")
        assert port.read_until(b"\r") == b"01A+0012.700\r"
    process.terminate()
    # On Windows, to terminate is to kill.
    assert process.wait() == (1 if sys.platform == "win32" else 0)


def test_an_unknown_fault_is_refused(station):
    station("simulate", "--set", "fault=lat").assert_refused("the faults are split, late")


def test_a_capture_replays_to_the_same_events(station, play):
    gauge = play([b"+001.", 0.02, b"234\r"], b"ERR3\r")
    options = ("--port", gauge.port, "--count", 2, "--capture", "gauge.jsonl")
    done = station("read", "--driver", "opto-rs", *options)
    assert [event["value"] for event in done.lines] == ["1.234", None]
    assert station("decode", "gauge.jsonl").lines == done.lines
    station("read", "--driver", "opto-rs", *options).assert_refused("choose another name")


def test_read_shows_every_pushed_value_and_the_cancel(station):
    gauge = virtual("mitutoyo-uwave")
    burst = gauge.frame(Decimal("1.00")) + gauge.frame(Decimal("2.00")) + gauge.cancel_frame()
    with gauge.serve() as server:
        process = station.start(
            "read", "--driver", "mitutoyo-uwave", "--port", server.port, "--count", 3
        )
        while process.poll() is None:
            server.send(burst)
            time.sleep(0.5)
    events = [json.loads(line) for line in process.stdout]
    assert [event["value"] or event["notice"] for event in events] == ["1.00", "2.00", "cancel"]


def test_read_can_preset_first(station):
    with virtual("mitutoyo-idh").serve() as server:
        options = ("--driver", "mitutoyo-idh", "--port", server.port)
        assert float(station("read", *options, "--send", "preset=10").lines[1]["value"]) == 10
        station("read", *options, "--send", "identify").assert_refused("has no command")


def test_devices_prints_an_entry_that_works(station):
    with virtual("heidenhain-nd28x").serve() as server:
        bench = station.bench(more=station("devices", "--port", server.port).out)
        check = station("devices", "--bench", bench, "--json").json
    assert (check["ok"], check["driver"], check["value"]) == (True, "heidenhain-nd28x", "24.993")


def test_devices_tests_each_instrument_of_a_bench(station, play):
    more = "timeout = 0.1\n[instruments.bore]\ndriver = 'cdi'\nport = 'gone'\n"
    done = station("devices", "--bench", station.bench(play(b"911\r").port, more=more), "--json")
    assert done.code == 3
    assert "no data from the gauge" in done.lines[0]["problem"]
    assert "does not exist" in done.lines[1]["problem"]


def test_devices_lists_the_resources_of_a_visa_library(station):
    done = station("devices", "--set", "visa_library=@sim", "--json")
    assert "GPIB0::8::INSTR" in [port["port"] for port in done.lines]


def test_drivers_lists_the_settings_of_one(station):
    assert {"register", "word_order", "timeout"} <= set(
        station("drivers", "modbus-rtu").out.split()
    )
