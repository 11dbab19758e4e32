import asyncio
import math
from dataclasses import replace
from typing import ClassVar

import pytest

from simulators.demos import gear_tester
from simulators.demos.master_gear import MasterGear
from simulators.parts.shaft import VirtualShaft
from station import InputError
from station.engine.steps import Missing
from station.testing import try_procedure
from tests.support.cases import each_case
from tests.support.demos import Sensing, begin

GOOD = MasterGear.parts[0]
NEW = MasterGear.plan["inspect"][0]
IN_SERVICE = {
    "appearance",
    "bore",
    "radial_runout",
    "cumulative_pitch",
    "size_over_rollers",
    "base_pitch_difference",
    "profile",
    "centre_distance_variation",
}
NEW_ONLY = {"roughness", "tip_runout", "hub_face_runout", "base_pitch", "addendum", "helix"}


class Remembering(MasterGear):
    """Works out the good gear's true values only once."""

    known: ClassVar = {}

    def feature(self, part, task):
        if part is not GOOD:
            return super().feature(part, task)
        if task not in self.known:
            self.known[task] = super().feature(part, task)
        return self.known[task]


class Typing(Sensing):
    """Reads the virtual gear, but for the steps that are given."""

    def __init__(self, demo, part, typed):
        super().__init__(demo, part)
        self.typed = {f"master.{step}": text for step, text in dict(typed).items()}

    async def perform(self, step):
        if step.name not in self.typed:
            return await super().perform(step)
        text = self.typed.pop(step.name)
        return Missing("skipped") if text is None else step.interpret(text, "typed")


def verify(part=GOOD, typed=(), bench=Remembering, **settings):
    demo = bench()
    demo.plan = {"name": "Master", "inspect": [NEW | settings]}
    operator = Typing(demo, part, typed)
    record = asyncio.run(begin(demo).complete(operator))
    assert not operator.typed
    return record, {one.name.removeprefix("master."): one for one in record.results}


def judged(results):
    return {name for name, result in results.items() if result.verdict} - {"class"}


def count(record, start, end=""):
    steps = (one.step.removeprefix("master.") for one in record.readings)
    return sum(step.startswith(start) and step.endswith(end) for step in steps)


def test_a_new_gear_has_14_elements_and_its_errors_come_back():
    record, results = verify()
    assert judged(results) == IN_SERVICE | NEW_ONLY
    assert (record.verdict, record.results[-1].text) == ("pass", "7 (kept)")
    assert record.inspections[0].parameters["marked_class"] == "7"
    shift = 1000 * GOOD.thickness / 2 / math.tan(math.radians(20))
    expected = {
        "hub_face_runout": 4,
        "mandrel_runout": 2,
        "tip_runout": 8,
        "bore_taper": 1,
        "helix": abs(GOOD.helix_slope) * 950,
    }
    assert {name: results[name].value for name in expected} == pytest.approx(expected, abs=0.5)
    assert results["rack_shift"].value == pytest.approx(shift, abs=2)
    assert results["addendum"].value == pytest.approx(-15 - shift, abs=2)
    assert results["addendum_corrected"].value == pytest.approx(-shift, abs=2)


@pytest.mark.parametrize("method", ["comparator", "indicator", "angle"])
def test_two_mountings_take_the_mandrel_out(method):
    gear = replace(GOOD, eccentricity=0.001, pitch_errors={}, mandrel_eccentricity=0.0022)
    _, results = verify(
        gear, verification="in-service", pitch_method=method, involute_tester="vinco"
    )
    assert results["cumulative_pitch"].value == pytest.approx(2.1, abs=0.5)
    assert results["radial_runout_without_mandrel"].value == pytest.approx(2, abs=0.4)
    assert results["radial_runout"].value > 4


@pytest.mark.parametrize(
    ("bore", "verdict", "text"),
    [
        (40.007, "pass", "7 (kept)"),
        (40.010, "fail", "8-9 (downgraded from 7)"),
        (40.013, "fail", "none (rejected)"),
    ],
)
def test_a_worn_bore_in_service(bore, verdict, text):
    record, results = verify(replace(GOOD, bore=VirtualShaft(bore)), verification="in-service")
    assert judged(results) == IN_SERVICE
    assert (record.verdict, results["class"].verdict, results["bore"].verdict) == (verdict,) * 3
    assert (results["class"].text, results["bore"].upper) == (text, 7.5)
    assert results["bore_class"].text == text.split()[0]


def test_a_bore_gauge_that_falls_is_set_on_a_ring_of_another_size():
    typed = {"bore.master": "1"} | {f"bore.diameter[{one}]": "0.999" for one in range(1, 5)}
    _, results = verify(typed=typed, bore_master="40.002", bore_reverse=True)
    assert results["bore"].value == 3


@pytest.mark.parametrize(
    ("marked", "spans", "base_pitches", "profiles"),
    [("5-6", 2 * 2 * 11, 2 * 3 * 20, 6 * 2 * 3), ("8-9", 2 * 21, 2 * 20, 6 * 2 * 2)],
)
def test_repeats_follow_the_class(marked, spans, base_pitches, profiles):
    class Bench(Remembering):
        def feature(self, part, task):
            return 0 if task.role == "comparator" else super().feature(part, task)

    record, _ = verify(
        bench=Bench, verification="in-service", marked_class=marked, involute_tester="vinco"
    )
    assert count(record, "cumulative_pitch") == spans
    assert count(record, "base_pitch", "highest") == base_pitches
    assert count(record, "profile", "highest") == profiles


def test_the_branches_leave_elements_out_and_say_why():
    record, results = verify(verification="short")
    assert judged(results) == {"size_over_rollers", "centre_distance_variation"}
    assert "grades 7 to 9 only" in record.notes[0]
    record, results = verify(verification="in-service", radial_runout=False)
    assert judged(results) == IN_SERVICE - {"radial_runout"}
    assert any("stands for it" in note for note in record.notes)
    record, _ = verify(verification="in-service", runout_tester=True)
    assert count(record, "radial_runout") == 21


def test_a_corroded_gear_is_rejected_unmeasured():
    record, results = verify(replace(GOOD, corroded=True))
    assert (record.verdict, results["class"].text) == ("fail", "none (rejected)")
    assert not record.readings


@pytest.mark.parametrize(
    "typed",
    [
        {"temperature": "24.1"},
        {"soaked": "no"},
        {"mandrel.highest": "0.003"},
        {"size_over_rollers.over_balls[3]": None},
    ],
)
def test_bad_conditions_and_gaps_give_no_class(typed):
    record, results = verify(typed=typed, verification="short")
    assert (record.verdict, results["class"].verdict) == ("incomplete", "incomplete")
    assert results["class"].text is None


def test_an_element_without_a_limit_has_no_verdict():
    _, results = verify(face_width=60)
    assert (results["helix"].verdict, results["helix_class"].text) == (None, "no limit")


def test_teeth_at_the_limit_of_the_addendum_are_read_again():
    steps = [f"addendum.{repeat}" for repeat in ("", "repeat_1.", "repeat_2.")]
    typed = {f"{step}roller": "0" for step in steps}
    for step, reading in zip(steps, ("-0.042", "-0.039", "-0.036"), strict=True):
        typed |= {f"{step}tangential[{tooth}]": reading for tooth in (3, 13)}
    others = {f"addendum.tangential[{tooth}]": "-0.02" for tooth in range(1, 21)}
    record, results = verify(typed=others | typed)
    assert (results["addendum"].value, record.verdict) == (-39, "pass")
    assert count(record, "addendum.repeat") == 6


@each_case("master-gears", "mg-angular", "mg-indexed")
def test_readings_from_a_divided_circle(case):
    given, expected = case["inputs"], case["expected"]
    if "readings_dms" in given:
        method, texts = "angle", [" ".join(map(str, one)) for one in given["readings_dms"]]
    else:
        method, texts = "indicator", [f"{one} um" for one in given["indicator_um"]]
    steps = dict(zip((f"tooth[{one}]" for one in range(1, 21)), texts, strict=True))
    steps["closing"] = texts[0]
    if method == "indicator":
        steps |= {f"angle[{one + 1}]": str(18 * one) for one in range(21)}
    typed = {
        f"cumulative_pitch.mounting_{mounting}.right.run_1.{step}": text
        for mounting in (1, 2)
        for step, text in steps.items()
    }
    _, results = verify(typed=typed, marked_class="5-6", pitch_method=method)
    found = {one.place: one.value for one in results["cumulative_pitch"].values}
    assert found["right"] == pytest.approx(expected["cumulative_pitch_um"], abs=0.01)
    assert results["cumulative_pitch_class"].text == expected["best_class"]


def test_traces_agree_with_extremes_that_are_read_off():
    class OnTesters(MasterGear):
        def hook_up(self):
            hookups = gear_tester.tester_hookups("angle") | gear_tester.tester_hookups("travel")
            return super().hook_up() | hookups

        def trace(self, part, task):
            return gear_tester.tester_trace(part.mounted(1), task)

    gear = replace(GOOD, helix_slope=0.01, profile_form=0.004, mandrel_eccentricity=0)
    (record, traced), (_, read_off) = verify(gear, bench=OnTesters), verify(gear)
    assert len(record.scans) == 12 + 6 + 2
    for name in ("profile", "helix", "centre_distance_variation"):
        assert traced[name].value == pytest.approx(read_off[name].value, abs=1.5), name
    assert traced["class"].text == "8-9 (downgraded from 7)"


OWN_SIZE = {"module": 3, "teeth": 30, "addendum": 3.3, "roller": 5.5}


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"module": 1}, "over 1 up to 10"),
        ({"teeth": 24, "addendum": 10}, "over 50 up to 200"),
        ({"teeth": 22}, "'addendum' is missing"),
        ({"teeth": 21, "addendum": 10}, "no two teeth"),
        ({"roller": 10}, "larger roller"),
        ({"bore": None}, "'bore' is missing"),
        ({"face_width": None}, "'face_width' is missing"),
        ({"bore_master": 41}, "bore_master"),
        ({"base_pitch_master": 16.569}, "base_pitch_master"),
        ({"pitches_spanned": 5}, "only 4 teeth"),
        ({"control_diameter": 190}, "control_diameter"),
        ({"marked_class": "5-6", "verification": "short"}, "cannot confirm"),
        ({"marked_class": "5-6", "involute_tester": "zeiss"}, "does not allow"),
        (OWN_SIZE | {"verification": "short"}, "radial runout must be measured"),
        (OWN_SIZE | {"radial_runout": False}, "radial runout must be measured"),
    ],
)
def test_a_set_up_that_cannot_work_is_refused_before_the_first_step(settings, message):
    given = {name: value for name, value in (NEW | settings).items() if value is not None}
    del given["name"]
    with pytest.raises(InputError, match=message):
        try_procedure(given.pop("procedure"), [], **given)


def test_a_verification_states_its_outcome_for_the_register():
    (outcome,) = verify()[0].calibration
    assert (outcome.verdict, outcome.extent, outcome.unit) == ("pass", "full", "um")
    assert 0 < outcome.error <= outcome.upper
