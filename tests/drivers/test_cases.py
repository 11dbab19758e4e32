"""Frames from the makers' manuals, or built from their grammar, with the events they mean."""

import json
from decimal import Decimal
from pathlib import Path

import pytest

from station.instruments.transcript import read_transcript
from tests.support.cases import each_case
from tests.support.drivers import decoded, driver_for

TRANSCRIPTS = sorted((Path(__file__).parent / "transcripts").glob("*.jsonl"))


def assert_same(events, expected):
    def comparable(field):
        return f"{field:f}" if isinstance(field, Decimal) else field

    assert [
        {name: comparable(getattr(event, name)) for name in wanted}
        for event, wanted in zip(events, expected, strict=True)
    ] == expected


@each_case("protocols")
def test_frame_gives_its_events(case):
    driver = driver_for(case["protocol"], **case.get("config", {}))
    assert_same(decoded(driver, bytes.fromhex(case["frame_hex"])), case["expected"])


@pytest.mark.parametrize(
    ("name", "options", "request_"),
    [
        ("mitutoyo-01a", {"channel": 3}, b"3\r"),
        ("mitutoyo-idh", {"channel": 7}, b"GA07\r\n"),
        ("mux-mw", {"channel": 3}, b"3"),
        ("modbus-rtu", {}, bytes.fromhex("01 04 00 37 00 02 C0 05")),
        (
            "modbus-rtu",
            {"function": "3", "register": "0x01", "type": "uint16"},
            bytes.fromhex("01 03 00 01 00 01 D5 CA"),
        ),
    ],
)
def test_requests_are_those_of_the_manuals(name, options, request_):
    assert driver_for(name, **options).request() == request_


@pytest.mark.parametrize("path", TRANSCRIPTS, ids=lambda path: path.stem)
def test_a_transcript_gives_what_the_display_showed(path):
    transcript = read_transcript(path.read_bytes(), path)
    entry = dict(transcript.entry)
    shown = json.loads(path.with_suffix(".json").read_text(encoding="utf-8"))
    assert_same(transcript.replay(driver_for(entry.pop("driver"), **entry)), shown)
