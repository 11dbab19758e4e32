"""What holds for every procedure, shown on random virtual parts. None is exempt."""

import asyncio
from random import Random

import msgspec
import pytest

from station.cli.demo_hands import demo_plan
from station.engine.journal import Journal
from station.engine.rederive import rederive
from station.engine.steps import Missing, Retake
from station.model.records import Record
from station.plugins import plugin_names
from tests.support.demos import DEMOS, Sensing, begin, inspect_by_bytes, inspect_by_sensors

SEEDS = range(4)
every_demo = pytest.mark.parametrize("name", DEMOS)


class PowerCut(BaseException):
    pass


class Disk(list):
    """Keeps a copy of each entry, as the store does."""

    def keep(self, entries):
        self += [msgspec.json.decode(msgspec.json.encode(one), type=type(one)) for one in entries]

    def attach(self, digest, content):
        pass


class Repeating:
    """Gives each step the outcome that it had the first time, but for one mishap."""

    def __init__(self, operator):
        self.operator, self.outcomes, self.mishaps = operator, {}, {}

    async def perform(self, step):
        name = step.name.partition(" (again")[0]
        mishap = self.mishaps.pop(name, None)
        if isinstance(mishap, BaseException):
            raise mishap
        if name not in self.outcomes:
            self.outcomes[name] = await self.operator.perform(step)
        return mishap or self.outcomes[name]


def finish(execution, operator):
    return asyncio.run(execution.complete(operator))


def test_every_procedure_has_a_virtual_part():
    plans = [demo_plan(kind()) for kind in DEMOS.values()]
    shown = {one.procedure.name for plan in plans for one in plan.inspections}
    assert shown == set(plugin_names("procedure"))


@every_demo
@pytest.mark.parametrize("good", [True, False])
def test_a_good_part_passes_and_a_bad_one_never_does(name, good):
    demo = DEMOS[name]()
    for seed in SEEDS:
        record = inspect_by_sensors(demo, demo.random_part(Random(seed), good=good))
        assert (record.verdict == "pass") == good, (seed, record.results, record.notes)


@every_demo
def test_a_gap_never_passes_and_no_interruption_changes_the_result(name):
    demo, random = DEMOS[name](), Random(0)
    operator = Repeating(Sensing(demo, demo.random_part(random, good=True)))
    first = begin(demo)
    unbroken = finish(first, operator)
    steps = list(operator.outcomes)
    stored = msgspec.json.decode(msgspec.json.encode(unbroken), type=Record)
    assert asyncio.run(rederive(stored, first.journal.attachments)).differences == []
    for step in {steps[0], steps[-1], *random.choices(steps, k=2)}:
        operator.mishaps = {step: Missing("dropped", ends_run=random.random() < 0.5)}
        assert finish(begin(demo), operator).verdict == "incomplete", step

        operator.mishaps, disk = {step: PowerCut()}, Disk()
        cut = begin(demo, Journal(keeper=disk))
        with pytest.raises(PowerCut):
            finish(cut, operator)
        resumed = finish(begin(demo, Journal(disk, cut.journal.attachments)), operator)
        assert (resumed.verdict, resumed.results) == ("pass", unbroken.results), step

        operator.mishaps = {steps[-1]: Retake(step)}
        retaken = finish(begin(demo), operator)
        assert (retaken.verdict, retaken.results) == ("pass", unbroken.results), step


@every_demo
def test_the_demos_first_part_passes_through_the_real_bytes(name):
    demo = DEMOS[name]()
    record = inspect_by_bytes(demo, demo.parts[0])
    assert record.verdict == "pass", (record.results, record.not_measured, record.notes)
