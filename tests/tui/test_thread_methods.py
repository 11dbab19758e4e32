"""A typed thread offers the methods that suit it and the bench."""

import re

import pytest

from tests.support.screen import open_screen


def bench_with(station, *roles):
    entries = "".join(f'[instruments.{role}]\ndriver = "typed"\n' for role in roles)
    return station.write("bench.toml", f'id = "b"\n{entries}[sets]\nwires = [0.8949, 1.1002]\n')


@pytest.mark.parametrize(
    ("thread", "roles", "offered"),
    [
        ("M12-6g", None, ["wires", "micrometer", "microscope", "gauges"]),
        ("M24-6H", None, ["wires", "gauges"]),
        ("Tr20x4-7e", ["stage_x", "stage_y", "eyepiece"], ["microscope", "gauges"]),
    ],
)
async def test_the_methods_on_offer(station, thread, roles, offered):
    async with open_screen(station, bench=roles and bench_with(station, *roles)) as screen:
        await screen.answer("Type what the drawing says", thread)
        await screen.sees("(thread-gauges)")
        assert re.findall(r"\(thread-(\w+)\)", screen.text) == offered


async def test_the_chosen_method_uses_the_benchs_wires(station):
    async with open_screen(station, bench=bench_with(station, "micrometer")) as screen:
        await screen.answer("Type what the drawing says", "M12-6g")
        await screen.sees("(thread-wires)", "(thread-gauges)")
        assert "microscope" not in screen.text
        screen.type("\r")
        await screen.answer("Press Enter to start", "")
        await screen.answer("Part >", "SN-1")
        await screen.answer("1.1002 mm wires", "12.54\r12.55\r12.53")
        await screen.sees("PASS stored")
        assert screen.records[0].facts["wire"] == "1.1002 mm"


async def test_a_nut_on_a_bench_with_only_a_micrometer_goes_to_the_gauges(station):
    async with open_screen(station, bench=bench_with(station, "micrometer")) as screen:
        await screen.answer("Type what the drawing says", "M12-6H")
        await screen.sees("Thread by GO and NOT GO gauges", "Press Enter to start")
