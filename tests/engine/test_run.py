import sys
from contextlib import suppress

import msgspec
import numpy as np
import pytest

from station import Angle, Length, Limits, Scan
from station.engine.steps import Missing
from station.model.errors import StoreError
from station.model.records import Record
from tests.engine.scripted import ABORT, RUNOUT, Scripted, execute, runout, trial


@trial
async def card(run):
    await run.instruct("Clean the part.")
    await run.zero("master", "dial", "Set on the 25 mm block.", master=Length(25))
    size = await run.measure("size", "dial", "Measure.")
    run.check("size", size, Limits(Length("24.99"), Length("25.01")))
    scan = await run.scan("turn", "dial", "Turn it.", points=2)
    run.check("runout", Length(np.ptp(scan["dial"])), RUNOUT)
    run.report("highest", scan["dial"].max())
    run.report("taper", await run.measure("taper", "protractor", "Measure.", expect=Angle))
    run.confirm("edges", not await run.ask("burrs", "Burrs?"), "looked at")
    run.note(await run.choose("finish", "Which finish?", ["Ground", "Turned"]))


CARD = ["0.100", "0.110", Scan(["dial"], [[0, 0.1], [1, 0.12]]), "1°30'", "N", "turned"]


async def test_every_kind_of_step_reaches_a_record_that_can_be_stored():
    record = await execute(card, Scripted(*CARD))
    assert [(one.name, one.value, one.verdict) for one in record.results] == [
        ("size", 25.01, "pass"),
        ("runout", 0.02, "pass"),
        ("highest", pytest.approx(25.02), None),
        ("taper", 5400, None),
        ("edges", None, "pass"),
    ]
    assert (record.verdict, record.notes) == ("pass", ["Turned"])
    assert (record.readings[1].value, record.readings[1].datum) == ("0.110", "master")
    assert [answer.value for answer in record.answers] == ["done", "no", "Turned"]
    assert msgspec.json.decode(msgspec.json.encode(record), type=Record) == record


@pytest.mark.parametrize("position", range(len(CARD)))
async def test_any_missing_step_leaves_the_part_incomplete(position):
    script = [*CARD[:position], Missing("no value"), *CARD[position + 1 :]]
    record = await execute(card, Scripted(*script))
    assert (record.verdict, len(record.not_measured)) == ("incomplete", 1)


async def test_a_stand_in_is_never_shown_as_a_value():
    record = await execute(runout, Scripted("0", Missing("no value"), "5"), teeth=2)
    assert [(one.value, one.verdict) for one in record.results] == [(None, "incomplete")] * 2


async def test_abort_lists_the_rest_as_not_measured():
    record = await execute(runout, Scripted("0", "0.001", ABORT), teeth=3)
    assert record.verdict == "incomplete"
    assert [(gap.step, gap.reason) for gap in record.not_measured] == [
        ("tooth[2]", "aborted"),
        ("tooth[3]", "not reached"),
    ]


async def test_a_run_that_judged_nothing_is_undecided():
    async def body(run):
        run.report("size", await run.measure("size", "dial", "Measure."))

    assert (await execute(trial(body), Scripted("1"))).verdict == "undecided"


async def divides_by_zero(run):
    run.report("ratio", 1 / 0)


async def exits(run):
    sys.exit(0)


async def forgets_await(run):
    if run.ask("clean", "Is it clean?"):
        run.confirm("clean", True, "clean")


async def confirms_a_word(run):
    run.confirm("clean", "no", "dirty")


async def reports_nan(run):
    run.report("ratio", float("nan"))


async def repeats_a_name(run):
    await run.measure("size", "dial", "Measure again.")


@pytest.mark.parametrize(
    ("mistake", "words"),
    [
        (divides_by_zero, "ZeroDivisionError"),
        (exits, "SystemExit"),
        (forgets_await, "write 'await' before run.ask"),
        (confirms_a_word, "True or False"),
        (reports_nan, "no measured value"),
        (repeats_a_name, "used twice"),
    ],
)
async def test_an_authors_mistake_after_a_good_result_is_no_pass(mistake, words):
    async def body(run):
        run.check("size", await run.measure("size", "dial", "Measure."), RUNOUT)
        await mistake(run)

    record = await execute(trial(body), Scripted("0.01"))
    assert record.verdict == "incomplete"
    assert words in record.notes[0]


async def test_a_step_whose_error_the_procedure_swallows_is_still_a_gap():
    async def body(run):
        for name in ("first", "second"):
            with suppress(Exception):
                run.check("size", await run.measure(name, "dial", "Measure."), RUNOUT)

    record = await execute(trial(body), Scripted("0.01", StoreError("disk full")))
    assert record.verdict == "incomplete"


async def test_a_store_error_gives_no_record():
    with pytest.raises(StoreError):
        await execute(runout, Scripted("0", StoreError("disk full")))
