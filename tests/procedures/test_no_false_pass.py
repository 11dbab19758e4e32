"""What holds for every procedure, shown on random virtual parts. None is exempt.

Mishaps strike a sample of the steps. With STATION_TEST_THOROUGH=N they strike every step, and
N good and N bad parts are made for each demo.
"""

import asyncio
import os
from functools import cache
from random import Random

import msgspec
import pytest

from station.engine.rederive import rederive
from station.engine.steps import Missing, Retake
from station.model.records import Record
from station.plugins import plugin_names
from tests.support.demos import DEMOS, Sensing, begin, inspect_by_bytes
from tests.support.mishaps import FAULTS, Unbroken, cut_short, faulty_bench

THOROUGH = int(os.environ.get("STATION_TEST_THOROUGH") or 0)
MOST_BAD_PARTS = max(THOROUGH, 40)

pytestmark = [pytest.mark.timeout(0)] if THOROUGH else []
every_demo = pytest.mark.parametrize("name", DEMOS)


@cache
def unbroken(name):
    demo = DEMOS[name]()
    return Unbroken(demo, demo.random_part(Random(0), good=True))


def struck(run, *kinds):
    """Choose among the steps of these kinds: all of them, or one from each inspection."""
    random, chosen = Random(0), []
    for steps in run.steps_by_inspection:
        fitting = [step for step in steps if not kinds or step.kind in kinds]
        chosen += fitting if THOROUGH else random.sample(fitting, min(1, len(fitting)))
    return chosen


def inspect_random_part(demo, seed, *, good):
    """Return the record, and the procedures that failed the part."""
    execution = begin(demo)
    part = demo.random_part(Random(seed), good=good)
    record = asyncio.run(execution.complete(Sensing(demo, part)))
    pairs = zip(execution.plan.inspections, execution.walk.findings, strict=True)
    return record, {
        inspection.procedure.name
        for inspection, findings in pairs
        if any(result.verdict == "fail" for result in findings.results())
    }


def procedures_of(demo):
    return {one.procedure.name for one in begin(demo).plan.inspections}


def test_every_procedure_has_a_virtual_part():
    shown = set().union(*(procedures_of(kind()) for kind in DEMOS.values()))
    assert shown == set(plugin_names("procedure"))


@every_demo
def test_a_good_part_passes(name):
    demo = DEMOS[name]()
    for seed in range(1, 1 + max(THOROUGH, 1)):
        record, _ = inspect_random_part(demo, seed, good=True)
        assert record.verdict == "pass", (seed, record.results, record.notes)


@every_demo
def test_a_bad_part_never_passes_and_each_procedure_fails_one(name):
    demo = DEMOS[name]()
    yet_to_fail = procedures_of(demo)
    for seed in range(MOST_BAD_PARTS):
        record, failing = inspect_random_part(demo, seed, good=False)
        assert record.verdict != "pass", (seed, record.results, record.notes)
        yet_to_fail -= failing
        if not yet_to_fail and seed + 1 >= max(THOROUGH, 2):
            break
    assert not yet_to_fail


@every_demo
def test_a_dropped_reading_never_passes(name):
    run = unbroken(name)
    for number, step in enumerate([*struck(run), run.steps[-1]]):
        dropped = Missing("dropped", ends_run=number % 2 == 1)
        assert run.again({step.name: dropped}).verdict == "incomplete", step.name


@every_demo
def test_a_faulty_or_cut_off_reading_never_passes(name):
    """A fault belongs to a gauge, not a step: once refused, it is a dropped reading."""
    run = unbroken(name)
    steps = {(step.kind, step.roles): step for step in run.steps if step.roles}.values()
    # A damaged block of samples is waited for as long as a whole scan may take.
    cases = [
        (step, fault) for step in steps for fault in (["error"] if step.kind == "scan" else FAULTS)
    ]
    with faulty_bench(run) as spoil:
        for step, fault in cases if THOROUGH else [Random(name).choice(cases)]:
            record = run.again({step.name: spoil(step, fault)})
            assert record.verdict == "incomplete", (step.name, fault)


@every_demo
def test_a_cut_off_trace_never_passes(name):
    run = unbroken(name)
    for step in struck(run, "scan"):
        whole = run.outcomes[step.name]
        traces = [cut_short(whole, len(whole.scan) // 2)]
        if not any("moved all the way" in note for note in run.record.notes):
            # Sampled twice as fast, it has all its points; only its axis tells that it is short.
            # With no axis, the record says that this was not checked.
            traces.append(cut_short(whole, len(whole.scan)))
        for trace in traces:
            assert run.again({step.name: trace}).verdict != "pass", (step.name, len(trace.scan))


@every_demo
def test_a_resumed_a_retaken_and_a_replayed_run_give_the_unbroken_result(name):
    run = unbroken(name)
    stored = msgspec.json.decode(msgspec.json.encode(run.record), type=Record)
    assert asyncio.run(rederive(stored, run.disk.attachments)).differences == []
    for step in struck(run):
        resumed = run.resumed_at(step)
        assert (resumed.verdict, resumed.results) == ("pass", run.record.results), step.name
        retaken = run.again({run.steps[-1].name: Retake(step.name)})
        assert (retaken.verdict, retaken.results) == ("pass", run.record.results), step.name


@every_demo
def test_the_demos_first_part_passes_through_the_real_bytes(name):
    demo = DEMOS[name]()
    record = inspect_by_bytes(demo, demo.parts[0])
    assert record.verdict == "pass", (record.results, record.not_measured, record.notes)
