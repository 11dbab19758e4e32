"""Frames from the makers' manuals, or built from their grammar, with the events they mean."""

from decimal import Decimal

from station.instruments.decoder import Decoder
from station.instruments.settings import read_entry
from tests.support.cases import each_case


def comparable(field):
    return f"{field:f}" if isinstance(field, Decimal) else field


@each_case("protocols", "mitutoyo-01a", "opto-rs", "heidenhain-nd28x")
def test_frame_gives_its_events(case):
    entry = read_entry({"driver": case["protocol"], **case.get("config", {})}, needs_port=False)
    decoder = Decoder(entry.driver)
    events = decoder.feed(bytes.fromhex(case["frame_hex"])) + decoder.finish()
    assert [
        {name: comparable(getattr(event, name)) for name in expected}
        for event, expected in zip(events, case["expected"], strict=True)
    ] == case["expected"]
