"""Bins, groups, mates and part types."""

from datetime import timedelta

import pytest

from station.model.entries import now
from station.model.errors import InputError
from tests.support.cases import each_case
from tests.support.fixture import GOOD, LARGE, SMALL, shaft

WHY = ("--person", "Ada", "--reason", "the certificate was misread")
GROUPS = '[[cell.groups]]\nresult = "d.size"\ncount = 2\n'


async def test_each_outcome_has_its_bin_and_is_stored_before_it_is_told(line):
    async with line.running() as cell:
        bins = await line.bins(GOOD, 24.987, 25, LARGE, SMALL, None)
        assert bins == ["good"] * 3 + ["rework", "scrap", "not_measured"]
        assert [record["cell"]["bin"] for record in line.records] == bins
        assert cell.status()["counts"] == {"good": 3, "rework": 1, "scrap": 1, "not_measured": 1}


async def test_scrap_prevails_over_rework_and_not_measured_over_both(line):
    async with line.running(shaft("count = 2")):
        assert await line.bins([LARGE, SMALL], [SMALL, None]) == ["scrap", "not_measured"]


async def test_an_undecided_part_is_held(line):
    async with line.running(shaft('rule = "iso-14253"\nuncertainty = "0.002"')):
        assert await line.bins(GOOD, 24.9995) == ["good", "hold"]


async def test_the_probe_that_failed_is_named(line):
    second = '[[inspect]]\nname = "b"\nprocedure = "size"\nsize = "25h6"\ninstrument = "far"'
    async with line.running(shaft(second), bench=line.role("far", 2)):
        assert await line.bins({1: GOOD, 2: GOOD}, {2: SMALL}) == ["good", "scrap"]
        reply = await line.order("measure", {2: None})
        assert (reply.bin, reply.reason.split(":")[0]) == ("not_measured", "far")


async def test_probes_that_share_one_reply_each_get_their_own_value(line, play):
    port = play(b"M0,+024.9900,+025.0100\r\n", b"M0,+024.9900,+EEE.EEEE\r\n").port
    entry = '[instruments.p{0}]\ndriver = "keyence-dlrs1a"\nport = "{1}"\nchannel = {0}\n'
    second = '[[inspect]]\nname = "b"\nprocedure = "size"\nsize = "25h6"\ninstrument = "p1"'
    bench = entry.format(0, port) + entry.format(1, port)
    async with line.running(shaft(f'instrument = "p0"\n{second}'), bench=bench):
        assert await line.bins(None, None) == ["rework", "not_measured"]
        assert [result["value"] for result in line.records[0]["results"]] == [24.99, 25.01]


async def test_an_overdue_gauge_sends_parts_to_hold_and_steers_nothing(line, station):
    assert (
        station("gauges", "add", "MIC-1", "--set", f"due={now().date() + timedelta(9)}").code == 0
    )
    feedback = '[[cell.feedback]]\nresult = "d.size"\nwindow = 1\ndead_band = "0.002"'
    async with line.running(shaft(feedback), gauge='gauge = "MIC-1"'):
        assert await line.bins(GOOD) == ["good"]
        assert station("gauges", "set", "MIC-1", "--set", "due=2020-01-01", *WHY).code == 0
        reply = await line.order("measure", 24.999)
        assert (reply.verdict, reply.bin, reply.corrections) == ("undecided", "hold", [])
        assert reply.reason == "MIC-1 was due for calibration on 2020-01-01"
        assert await line.bins(SMALL, GOOD) == ["hold", "hold"]
        assert [alarm["code"] for alarm in line.messages("alarm")] == ["gauge"]


@each_case("cell", "sort-shaft")
async def test_values_on_the_edges_of_groups(line, case):
    plan = shaft('feature = "shaft"\n' + GROUPS.replace("2", "4"), size="24.980..25.000")
    async with line.running(plan) as cell:
        replies = [await line.order("measure", float(x)) for x in case["inputs"]["values_mm"]]
        assert [reply.group or reply.bin for reply in replies] == case["expected"]["group"]
        assert cell.status()["groups"] == {1: 1, 2: 2, 3: 1, 4: 2}


async def test_a_good_part_outside_the_edges_is_held(line):
    async with line.running(shaft('[[cell.groups]]\nresult = "d.size"\nedges = ["24.99", "25"]')):
        assert await line.bins(24.988, 24.99) == ["hold", "good"]


async def test_mates_are_paired_by_group_oldest_first_and_once_also_after_a_restart(line):
    plans = (
        shaft(f'[cell]\nmates = "Bush"\n{GROUPS}'),
        shaft(f'[cell]\nmates = "Shaft"\n{GROUPS}', "Bush", "25H7"),
    )
    async with line.running(*plans):
        for part, size in {"S1": 24.999, "S2": 24.988, "S3": 24.998, "S4": SMALL}.items():
            assert (await line.order("measure", size, part=part)).mate is None
    async with line.running(*plans):
        bushes = [await line.order("measure", x, plan="Bush") for x in (25.02, 25.02, 25.02, 25)]
        assert [reply.mate and reply.mate.part for reply in bushes] == ["S1", "S3", None, "S2"]
        assert (await line.order("measure", 25, plan="Shaft")).mate.record == bushes[2].record


async def test_the_part_type_changes_by_command_and_stays_through_a_restart(line):
    plans = shaft(), shaft(name="Pin", size="10h6")
    async with line.running(*plans) as cell:
        assert "Did you mean" in (await line.order("measure", plan="Pim")).error
        assert "which plan" in (await line.order("change")).error
        await line.order("reset", plan="Pin")
        assert cell.status()["plan"] == "Shaft"
        await line.order("change", plan="Pin")
    async with line.running(*plans):
        assert await line.bins(GOOD, 9.995) == ["rework", "good"]
        assert await line.bins(GOOD, plan="Shaft") == ["good"]
        assert [record["plan"]["name"] for record in line.records] == ["Pin", "Pin", "Shaft"]


LOOP = '[[cell.feedback]]\nresult = "d.size"\ndead_band = "0.001"\n'


@pytest.mark.parametrize(
    ("plans", "bench", "words"),
    [
        ([shaft(), shaft()], "", "same name"),
        ([shaft(GROUPS.replace("size", "sise"))], "", "sise"),
        ([shaft(GROUPS, size="max 25")], "", "give edges"),
        ([shaft(LOOP * 2)], "", "same tool"),
        ([shaft("[cell.stop]\nrejects = 11")], "", "raise among"),
        ([shaft(f'[cell]\nmates = "B"\n{GROUPS}'), shaft(name="B")], "", 'add mates = "Shaft"'),
        ([shaft()], "[cell.gates]\nreject = 1\nrework = 2", "end with the good gate"),
        ([shaft()], "[cell.gates]\ngood = 2", "add the reject gate"),
        ([shaft()], '[cell]\nstart = ["push"]', 'acquire = "push"'),
        ([shaft()], '[cell]\nstart = ["mqtt"]', "nothing starts a cycle"),
        (['trace = ["batch"]\n' + shaft()], '[cell]\nstart = ["timer"]', "--batch"),
    ],
)
async def test_what_would_fail_in_the_shift_is_refused_at_the_start(line, plans, bench, words):
    with pytest.raises(InputError, match=words):
        async with line.running(*plans, bench=bench):
            pass
