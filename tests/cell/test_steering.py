"""Tool offsets after the part, and stages during it."""

import pytest

from station.cell.settings import StageSettings
from station.cell.stages import Latch
from station.model.errors import InputError
from station.model.quantities import Length
from tests.support.cases import each_case
from tests.support.fixture import shaft

LOOP = '[[cell.feedback]]\nresult = "d.size"\nwindow = 1\ngain = 1\ndead_band = "0.002"\n'
STAGES = """[cell.stages]
role = "micrometer"
target = "24.995"
fine = "0.05"
spark_out = "0.01"
"""


def steered(more=""):
    return shaft(LOOP + more, size="25 ±0.02")


async def offsets(line, *sizes, **fields):
    replies = [await line.order("measure", size, **fields) for size in sizes]
    return [reply.corrections[0].offset if reply.corrections else None for reply in replies]


@each_case("cell", "feedback")
async def test_recorded_series_through_a_restart(line, case):
    loop = """[[cell.feedback]]
        result = "d.size"
        statistic = "{statistic}"
        window = {window}
        dead_band = "{dead_band_um} um"
        gain = {gain}
        largest_step = "{max_step_um} um"
        step = "{step_um} um"
        in_transit = {parts_in_transit}""".format(**case["inputs"])
    parts, found = list(enumerate(case["inputs"]["deviation_um"], start=1)), []
    for stretch in (parts[:7], parts[7:]):
        async with line.running(shaft(loop, size="25 ±0.02")):
            for part, deviation in stretch:
                for one in (await line.order("measure", 25 + deviation / 1000)).corrections:
                    size = round(one.size_correction * 1000, 9)
                    found.append({"after_part": part, "size_correction_um": size})
                    await line.order("acknowledge", correction=one.id)
    assert found == case["expected"]["corrections"]


async def test_a_correction_is_sent_once_and_the_next_waits_for_its_acknowledgement(line):
    plan = steered("factor = -0.5\nin_transit = 1")
    async with line.running(plan):
        first = await line.order("measure", 25.006, id="a")
    async with line.running(plan) as cell:
        assert await line.order("measure", id="a") == first
        assert await offsets(line, 25.006, 25.006) == [None, None]
        (sent,) = line.messages("offset")
        assert (sent["size_correction"], sent["offset"]) == (-0.006, 0.003)
        assert [one.id for one in cell.status()["pending"]] == [sent["id"]]
        assert (await line.order("acknowledge")).error
        await line.order("acknowledge", correction=sent["id"])
        assert await offsets(line, 25.006, 24.996) == [None, -0.002]


async def test_spindles_are_kept_apart_and_faulty_values_steer_nothing(line):
    async with line.running(steered("acknowledge = false").replace("window = 1", "window = 2")):
        assert await offsets(line, 25.004, None, 26, machine="left") == [None] * 3
        assert await offsets(line, 24.99, 24.99, machine="right") == [None, 0.01]
        assert await offsets(line, 25.006, machine="left") == [-0.005]


async def test_a_worn_out_tool_stops_the_cell_until_it_is_changed(line):
    plan = steered('acknowledge = false\nlargest_total = "0.008"\nin_transit = 1')
    async with line.running(plan) as cell:
        assert await offsets(line, 25.005, 25.005, 25.005) == [-0.005, None, None]
        assert "change it" in cell.status()["stop"].text
        assert (await line.order("tool-change", tool="9")).error
        await line.order("tool-change", tool="1")
        await line.order("reset")
        assert await offsets(line, 25.005, 25.005) == [None, -0.005]


async def test_a_jump_is_a_broken_tool_and_is_not_corrected(line):
    async with line.running(steered('jump = "0.01"')) as cell:
        assert await offsets(line, 25, 25.015) == [None, None]
        assert cell.status()["stop"].rule == "tool"
        await line.order("reset")
        assert (await line.order("measure", 25)).stop is None


@each_case("cell", "stages")
def test_stages_latch(case):
    limits = {name: f"{um} um" for name, um in case["inputs"]["thresholds_um"].items()}
    names = {"fine": "fine_feed", "spark_out": "spark_out", "size": "retract"}
    latch = Latch(StageSettings(role="a", target="0", **{k: limits[v] for k, v in names.items()}))
    fired = [
        (names[stage], sample)
        for sample, stock in enumerate(case["inputs"]["stock_um"], start=1)
        for stage in latch.fire(Length(stock, "um"))
        if stage != "rough"
    ]
    assert fired == list(case["expected"]["fires_at_sample"].items())


async def test_a_tracked_part_ends_at_size_or_with_a_retraction(line):
    async with line.running(shaft(STAGES + "seconds = 1")) as cell:
        stages = []
        cell.on_stage.append(stages.append)

        async def track(*sizes):
            stages.clear()
            return (await line.order("track", list(sizes))).bin, " ".join(stages)

        whole = await track(25.1, 25.04, 25.05, 25.0, 24.995, 24.994)
        assert whole == ("good", "rough fine spark_out size")
        assert line.records[-1]["results"][0]["value"] == 24.994
        assert await track(25.1, 25.04, None) == ("not_measured", "rough fine retract")
        assert await track(25.1) == ("not_measured", "rough retract")
        for never_on_a_blank in (27, 24.993):
            assert await track(never_on_a_blank) == ("not_measured", "retract")
        await line.order("stop")
        assert await track(25.1, 24.993) == ("not_measured", "retract")


async def test_nothing_is_judged_before_the_part_has_its_size(line):
    ground = f'[[inspect]]\nname = "b"\nprocedure = "size"\nsize = "25h6"\n{STAGES}'
    plan = shaft(f'instrument = "far"\n{ground}')
    with pytest.raises(InputError, match="before the part has its size"):
        async with line.running(plan, bench=line.role("far", 2)):
            pass
