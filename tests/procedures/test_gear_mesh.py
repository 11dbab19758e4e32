"""Contact pattern, backlash and worms."""

import math
from dataclasses import replace

import pytest

from simulators.demos.worm import SOUND, WormBench
from station import Angle, InputError, Length
from station.metrology.gears.worm import Worm
from station.testing import try_procedure
from tests.support.cases import each_case
from tests.support.demos import inspect_by_bytes, results_of

GEAR = {"accuracy": "7-C GOST 1643", "module": 3, "teeth": 32, "face_width": 50}
WORM = {"module": 4, "starts": 2, "reference_diameter": 40}


def contact(*readings, **settings):
    return try_procedure("gear-contact", readings, **GEAR | {"flanks": "left"} | settings)


@each_case("gears", "gears-contact-pattern")
def test_contact_case(case):
    inputs, expected = case["inputs"], case["expected"]
    record = contact(inputs["extent_mm"], *inputs["gaps_mm"], 0, inputs["mean_height_mm"])
    assert (record.verdict == "pass") == expected["pass"]
    for way in ("length", "height"):
        found = results_of(record)[f"contact_{way}_percent"].value
        assert found == pytest.approx(expected[f"{way}_pct"], abs=0.001)


@pytest.mark.parametrize(("readings", "settings", "verdict"), [
    ((30, 0, 2.7), {}, "pass"),
    ((29.9, 0, 2.7), {}, "fail"),
    ((30, 0, 2.6), {}, "fail"),
    ((33, 3, 0, 2.7), {}, "pass"),
    ((33, 3.1, 0, 2.7), {}, "fail"),
    ((30, 0, 2.7), {"length_percent": 70}, "fail"),
    ((70, 0, 2.7), {}, "incomplete"),
    ((40, 0, 45), {}, "incomplete"),
    ((40, -5, 3), {}, "incomplete"),
    ((40, 0, 3), {"accuracy": None}, "undecided"),
])  # fmt: skip
def test_contact_is_judged_at_its_limits_and_percentages_are_no_lengths(
    readings, settings, verdict
):
    assert contact(*readings, **settings).verdict == verdict


@pytest.mark.parametrize(("least", "method", "verdict"), [
    (0.087, "feeler", "pass"),
    (0.086, "feeler", "fail"),
    (0.092, "indicator", "fail"),
    (0.093, "indicator", "pass"),
    (90, "feeler", "incomplete"),
])  # fmt: skip
def test_the_least_backlash_must_reach_jnmin(least, method, verdict):
    readings = [0.15, 0.2, least, 0.12]
    record = try_procedure("gear-backlash", readings, **GEAR, centre_distance=100, method=method)
    assert record.verdict == verdict


@each_case("gears", "gears-worm-zi")
def test_worm_case(case):
    inputs, expected = case["inputs"], case["expected"]
    module, diameter, wire = (Length(inputs[name]) for name in ("mx_mm", "d1_mm", "D_mm"))
    worm = Worm(module, inputs["starts"], diameter, Angle(inputs["alpha_n_deg"]))
    assert worm.rack_size(wire).mm == pytest.approx(expected["M_rack_approximation_mm"], abs=1e-4)
    thickness = worm.involute_thickness(Length(expected["M_mm"]), wire)
    assert thickness.mm == pytest.approx(worm.thickness.mm, abs=2e-5)
    faultless = replace(SOUND, thickness=0, eccentricity=0)
    over = 2 * faultless.ball_seat(1, wire.mm)[0] + wire.mm
    assert over == pytest.approx(expected["M_mm"], abs=1e-4)


def test_a_worms_errors_come_back_through_the_real_bytes():
    nominal = 2 * math.pi * math.cos(math.atan(0.2))
    found = results_of(inspect_by_bytes(WormBench(), replace(SOUND, eccentricity=0.012)))
    assert found["worm.runout"].value == pytest.approx(24, abs=2)
    assert found["worm.thickness"].value == pytest.approx(nominal - 0.11, abs=0.001)
    # A start that is 0.15 mm round from its place lies 0.15 tan γ along the axis.
    turned = replace(SOUND, pitch_errors={"left": (0, 0.15), "right": (0, 0.15)})
    found = results_of(inspect_by_bytes(WormBench(), turned))["worm.axial_pitch"]
    assert [one.value for one in found.values] == pytest.approx([-30, 30, -30, 30], abs=0.5)
    assert found.verdict == "fail"


@pytest.mark.parametrize(("settings", "words"), [
    ({}, "give the drawing's limits"),
    ({"over_wires": "50.3 -0.2"}, "go together"),
    ({"over_wires": "60.3 -0.2", "wire": 7}, "about 50.5 mm"),
    ({"axial_pitch": "12um", "pitches": 1}, "every start"),
    ({"axial_pitch": 12}, "bare numbers are mm"),
    ({"runout": "-5um"}, "more than zero"),
])  # fmt: skip
def test_a_worm_that_cannot_be_judged_is_refused(settings, words):
    with pytest.raises(InputError, match=words):
        try_procedure("worm", [], **WORM, **settings)
