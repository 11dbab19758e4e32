"""`station read`, `decode` and `simulate`."""

import json

import pytest
import serial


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
    assert process.wait() == 0


def test_an_unknown_fault_is_refused(station):
    station("simulate", "--set", "fault=lat").assert_refused("the faults are split, late")
