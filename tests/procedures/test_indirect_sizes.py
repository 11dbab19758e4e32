import math

import pytest

from procedures.cones import calculations
from station import Angle, InputError, Length
from station.metrology.arcs import Segment, estimate_radius
from station.model.settings import validate
from station.standards.radius import Radius
from station.testing import try_procedure
from tests.support.cases import each_case
from tests.support.demos import results_of


def calculate(calculation, **settings):
    return calculation.function(validate(calculation.parameters, settings))


@each_case("form", "chord-radius")
def test_radius(case):
    given, expected = case["inputs"], case["expected"]
    pairs = list(zip(given["chord_mm"], given["height_mm"], strict=True))
    estimate = estimate_radius([Segment(*pair) for pair in pairs], Length("0.003"))
    slopes = expected["d_dchord"], expected["d_dheight"]
    assert (estimate.mean.per_chord, estimate.mean.per_height) == pytest.approx(slopes, abs=1e-6)
    screws = [one for chord, height in pairs for one in (20, round(20 - chord, 3), 0, height)]
    sizes = [one for pair in pairs for one in pair]
    # Student's t for 9 degrees of freedom at 95.45 % is 2.32 (JCGM 100, table G.2).
    expanded = math.hypot(2.32 * expected["u_radius_mm"], 2 * math.hypot(*slopes) * 0.003 / 3**0.5)
    for readings, direct in ((screws, False), (sizes, True)):
        results = results_of(try_procedure("radius", readings, size="R8 ±0.02", direct=direct))
        assert results["radius"].value == pytest.approx(expected["radius_mm"], abs=1e-6)
        assert results["u_scatter"].value == pytest.approx(expected["u_radius_mm"], abs=1e-6)
        assert results["radius"].uncertainty == pytest.approx(expanded, abs=2e-6)


def test_a_shallow_arc_is_undecided_by_its_own_uncertainty():
    settings = {"size": "R101 ±0.1", "count": 2, "direct": True}
    assert try_procedure("radius", [40, 2, 40, 2], **settings).verdict == "pass"
    record = try_procedure("radius", [40, 2, 40, 2], rule="iso-14253", **settings)
    assert record.verdict == "undecided"
    assert "counts 50 times" in " ".join(record.notes)


@pytest.mark.parametrize("readings", [[16, 0, 16, 8], [16, 8, 9.6, 1.6]])
def test_a_flat_or_another_chord_gives_no_radius(readings):
    record = try_procedure("radius", readings, size="R8 ±3", count=2, direct=True)
    assert record.verdict == "incomplete"


def test_only_a_radius_is_taken_for_one():
    assert Radius.parse(str(Radius.parse("R 8 ±0.02"))).limits.upper == Length("8.02")
    for text in ("Ø16 ±0.04", "16h7", "R30° ±1°"):
        with pytest.raises(InputError, match="not a radius"):
            Radius.parse(text)


@each_case("form", "saddle-gauge")
def test_saddle_factors(case):
    angles = case["inputs"]["angles"]
    factors = [calculate(calculations.saddle_gauge, angle=one)["factor"] for one in angles]
    assert factors == pytest.approx(case["expected"]["factor"], abs=1e-5)
    found = calculate(calculations.saddle_gauge, factor=10)["angle"]
    assert abs(found - Angle.parse("112°53'07\"")) < Angle(1, "arcsec")


@each_case("acceptance", "acceptance-saddle")
def test_diameter_by_saddle(case):
    angle = case["inputs"]["vee_angle_deg"]
    figures = calculate(calculations.saddle_gauge, angle=angle, diameter=900, reading=0.1)
    assert figures["diameter"].mm == pytest.approx(
        900 + case["expected"]["dD_per_dh"] / 10, abs=1e-4
    )


@each_case("acceptance", "acceptance-chord")
def test_diameter_by_rollers(case):
    given, expected = case["inputs"], case["expected"]
    gauge = {"roller": given["roller_mm"], "base": 2 * given["half_base_mm"]}
    # The rollers' axes lie on the same circle in a bore that is two rollers larger.
    for diameter, internal in ((given["diameter_mm"], False), (given["diameter_mm"] + 40, True)):
        figures = calculate(
            calculations.roller_gauge,
            diameter=diameter,
            internal=internal,
            reading=given["dh_mm"],
            **gauge,
        )
        assert figures["setting_height"].mm == pytest.approx(
            expected["setting_height_mm"], abs=1e-4
        )
        assert figures["diameter"].mm == pytest.approx(diameter + expected["dD_mm"], abs=1e-5)


@each_case("form", "coating")
def test_coating(case):
    names = {
        "wheel_radius_mm": "wheel_radius",
        "outer_width_mm": "cut",
        "substrate_width_mm": "bared",
        "mass_gain_g": "mass_g",
    }
    settings = {names.get(name, name): value for name, value in case["inputs"].items()}
    thickness = calculate(calculations.coating, **settings)["thickness"]
    assert 1000 * thickness.mm == pytest.approx(case["expected"]["thickness_um"], abs=0.001)


@pytest.mark.parametrize(
    ("coated", "after", "um"), [("shaft", 20.03, 15), ("hole", 19.97, 15), ("face", 20.03, 30)]
)
def test_coating_by_size(coated, after, um):
    figures = calculate(calculations.coating, before=20, after=after, coated=coated)
    assert figures["thickness"] == Length(um, "um")


@pytest.mark.parametrize(
    ("name", "settings", "words"),
    [
        ("sine_bar", {}, "give angle"),
        ("sine_bar", {"angle": 10, "rise": 0.01}, "together"),
        ("saddle_gauge", {"angle": 180}, "between"),
        ("saddle_gauge", {"angle": 60, "factor": 2}, "either"),
        ("roller_gauge", {"diameter": 200, "roller": 20, "base": 300}, "do not rest"),
        ("roller_gauge", {"diameter": 900, "roller": 20, "base": 300, "reading": -30}, "no diam"),
        ("coating", {"before": 20, "after": 19.9}, "larger"),
        ("coating", {"before": 20, "after": 20.1, "mass_g": 1}, "one method"),
        ("coating", {"wheel_radius": 100, "cut": 2, "bared": 5}, "less than"),
    ],
)
def test_a_calculation_refuses_what_has_no_answer(name, settings, words):
    with pytest.raises(InputError, match=words):
        calculate(getattr(calculations, name), **settings)
