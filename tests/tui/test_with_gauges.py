"""The measuring screen against simulators on real ports."""

import asyncio

import pytest

from simulators.gauge import Settings
from simulators.instruments.mitutoyo_01a import Mitutoyo01A
from station.cli.demo_bench import open_demo
from station.tui.app import StationApp
from tests.support.screen import driven, open_screen


@pytest.fixture
def micrometer(tmp_path):
    with Mitutoyo01A(Settings(size=24.993)).serve(link=str(tmp_path / "gauge")) as server:
        yield server


async def press_until(screen, server, phrase):
    """A press that falls between a poll and its reply looks like that reply, so press again."""
    for _ in range(10):
        server.press_button()
        await asyncio.sleep(0.7)
        if phrase in screen.text:
            return
    raise AssertionError(screen.text)


async def test_a_whole_part_needs_only_the_gauges_button(station, micrometer):
    bench = station.bench(micrometer.port)
    async with open_screen(station, "size", bench=bench, size="25h6") as screen:
        await screen.sees("Part >", "micrometer: ready")
        await press_until(screen, micrometer, "Value >")
        await screen.sees("within limits")
        await screen.matches("live")
        await press_until(screen, micrometer, "PASS")
        (reading,) = screen.records[0].readings
    assert (reading.value, reading.origin, reading.raw) == ("24.993", "gauge", "01A+0024.993\\r")


async def test_the_inch_button_stops_and_asks(station, micrometer):
    bench = station.bench(micrometer.port)
    async with open_screen(station, "size", bench=bench, size="25h6", count="2") as screen:
        await screen.answer("Part >", "P1")
        await screen.enter()
        await screen.sees("place 2 of 2")
        micrometer.gauge.settings.unit = "in"
        await screen.enter()
        await screen.answer("inch/mm button", "in")
        await screen.enter()
        await screen.sees("PASS stored")
        assert [(one.value, one.unit) for one in screen.records[0].readings] == [
            ("24.993", "mm"),
            ("0.98400", "in"),
        ]


async def test_a_pulled_cable_comes_back_and_the_run_keeps_its_place(station, micrometer):
    link = micrometer.port
    async with open_screen(
        station, "size", bench=station.bench(link), size="25h6", count="2"
    ) as screen:
        await screen.answer("Part >", "P1")
        await screen.enter()
        await screen.sees("place 2 of 2")
        micrometer.stop()
        await screen.sees("micrometer: disconnected")
        with Mitutoyo01A(Settings(size=24.996)).serve(link=link):
            await screen.sees("micrometer: ready", "within limits")
            await screen.enter()
            await screen.sees("PASS stored")
        assert [one.value for one in screen.records[0].readings] == ["24.993", "24.996"]


async def test_a_gauges_error_is_named_and_no_value(station, play):
    bench = station.bench(play(b"911\r").port)
    async with open_screen(station, "size", bench=bench, size="25h6") as screen:
        await screen.answer("Part >", "P1")
        await screen.enter()
        await screen.sees("no data from the gauge")
        assert screen.records == []


async def test_the_demo_is_worked_with_enter_alone(tmp_path):
    async with (
        open_demo("shaft", tmp_path) as demo,
        driven(StationApp(demo.workplace, plan=demo.plan), (120, 36)) as screen,
    ):
        await screen.answer("Part >", "DEMO-1")
        for step in range(1, 7):
            await screen.sees(f"▶ {step} ", "within limits")
            await screen.enter()
        await screen.sees("PASS stored", "broker: online │ backlog 0")
        assert [one.name for one in screen.records[0].results] == [
            "journal.size",
            "nose.major_diameter",
            "nose.pitch_diameter",
        ]
