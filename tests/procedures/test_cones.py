import math
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from procedures.cones import calculations
from simulators.parts.cone import VirtualCone
from station import Angle, InputError, Length
from station.metrology.arcs import Segment, estimate_radius
from station.metrology.cones import Balls, Rollers, SineBar
from station.model.settings import validate
from station.standards import read_callout
from station.standards.cones import Cone
from station.standards.radius import Radius
from station.testing import try_procedure
from tests.support.cases import each_case
from tests.support.demos import results_of

ROLLERS = {"cone": "1:10 ±1'", "method": "rollers", "roller": 10, "stack": 50, "count": 1}
BALLS = {"cone": "1:10 ±1'", "method": "balls", "large_ball": 25, "small_ball": 20}


def calculate(calculation, **settings):
    return calculation.function(validate(calculation.parameters, settings))


def degrees(result):
    return float(Angle(result.value, result.unit).base) / 3600


@each_case("form", "sine-bar")
def test_sine_bar(case):
    given, expected = case["inputs"], case["expected"]
    rise = given["large_minus_small_end_mm"]
    bench = {
        "bar": given["roller_distance_mm"],
        "stack": given["stack_mm"],
        "span": given["indicator_span_mm"],
    }
    figures = calculate(calculations.sine_bar, angle="Morse 3", rise=rise, **bench)
    nominal = math.degrees(figures["nominal_angle"].radians)
    assert nominal == pytest.approx(expected["nominal_angle_deg"], abs=1e-5)
    assert figures["nominal_stack"].mm == pytest.approx(expected["nominal_stack_mm"], abs=1e-5)
    error = pytest.approx(expected["angle_error_arcsec"], abs=0.01)
    assert float(figures["angle_error"].value) == error
    record = try_procedure("cone", [0.5, 0.5 + rise], cone="Morse 3 AT8", count=1, **bench)
    assert (record.verdict, results_of(record)["angle_error"].value) == ("pass", error)


@each_case("form", "cone-rollers")
def test_rollers(case):
    given, expected = case["inputs"], case["expected"]
    results = results_of(try_procedure("cone", [given["M1_mm"], given["M2_mm"]], **ROLLERS))
    assert degrees(results["angle"]) == pytest.approx(expected["included_angle_deg"], abs=1e-5)
    assert results["taper"].value == pytest.approx(expected["taper"], abs=1e-7)
    assert results["small_end_diameter"].value == pytest.approx(expected["small_end_dia_mm"])
    contact = Rollers(Length(10), Length(0), Length(50)).contact(
        Length(given["M1_mm"]), Angle(expected["included_angle_deg"])
    )
    assert [one.mm for one in contact] == pytest.approx(
        [expected["contact_dia_1_mm"], expected["contact_height_1_mm"]]
    )


@each_case("form", "cone-balls")
def test_balls(case):
    given, expected = case["inputs"], case["expected"]
    depths = [given["depth_to_large_top_mm"], given["depth_to_small_top_mm"]]
    results = results_of(try_procedure("cone", depths, diameter="26.4 ±0.05", **BALLS))
    assert degrees(results["angle"]) == pytest.approx(expected["included_angle_deg"], abs=1e-5)
    assert results["face_diameter"].value == pytest.approx(expected["face_dia_mm"])
    assert (results["angle"].verdict, results["face_diameter"].verdict) == ("pass", "fail")


@given(st.floats(0.03, 1.1), st.floats(5, 60), st.floats(0, 10))
def test_every_method_finds_the_virtual_cone(taper, small, lower_stack):
    cone = VirtualCone(small, small + 80 * taper, 80)
    true = pytest.approx(2 * math.atan(taper / 2), abs=1e-6)
    stack = round(200 * math.sin(0.99 * taper / (1 + taper**2 / 12)), 1)
    rise = cone.on_sine_bar(200, stack, 60) - cone.on_sine_bar(200, stack, 10)
    assert SineBar(Length(200), Length(stack)).angle(Length(rise), Length(50)).radians == true

    rollers = Rollers(Length(8), Length(lower_stack), Length(60))
    lower, upper = (Length(cone.over_rollers(8, one)) for one in (lower_stack, 60))
    assert rollers.angle(upper - lower).radians == true
    found = rollers.small_end(lower, rollers.angle(upper - lower))
    assert found.mm == pytest.approx(small, abs=1e-5)

    balls = Balls(Length(small + 40 * taper), Length(small + 10 * taper))
    high, low = (Length(cone.ball_depth(one.mm)) for one in (balls.large, balls.small))
    assert balls.angle(low - high).radians == true
    face = balls.face_diameter(high, balls.angle(low - high))
    assert face.mm == pytest.approx(cone.large, abs=1e-4)


@pytest.mark.parametrize(("rise", "verdict"), [(0.029, "pass"), (0.031, "fail"), (-0.001, "fail")])
def test_a_shank_may_be_only_steeper_and_each_section_is_judged(rise, verdict):
    settings = {"cone": "Morse 3 AT8", "bar": 200, "stack": 10.033, "span": 79}
    assert try_procedure("cone", [0, 0.01, 1, 1 + rise], **settings).verdict == verdict


def test_balls_make_a_tool_taper_a_socket_which_may_be_only_shallower():
    for change, verdict in ((-0.01, "pass"), (0.01, "fail")):
        socket = VirtualCone(23.825 - 79 / 19.922 - change, 23.825, 79)
        depths = [round(socket.ball_depth(one), 4) for one in (23, 21)]
        settings = {"method": "balls", "large_ball": 23, "small_ball": 21}
        assert try_procedure("cone", depths, cone="Morse 3 AT8", **settings).verdict == verdict


@pytest.mark.parametrize(
    ("readings", "settings"),
    [([45.356, 40.352], ROLLERS), ([0.352, 5.356], ROLLERS), ([54.7, 2.1], BALLS)]
    + [([-20, 32.562], BALLS)],
)
def test_readings_that_no_cone_gives_are_asked_for_again(readings, settings):
    record = try_procedure("cone", readings, **settings)
    assert record.verdict == "incomplete"
    assert "refused" in record.not_measured[0].step


@pytest.mark.parametrize(
    ("text", "below", "above"),
    [
        ("Morse 4 AT8", 0, 400),
        ("Морзе 4 АТ6 internal", 160, 0),
        ("1:10 +AT8 L60", 0, 500),
        ("1:10 ±AT8/2 L=63", 250, 250),
        ("1:10 -AT8 L64", 400, 0),
        ("60° +AT8 L40", 0, 500),
        ("60° +AT8 L40 wedge", 0, 630),
        ("1:20 ±1'", 290.9, 290.9),
    ],
)
def test_limits_in_microradians(text, below, above):
    limits = read_callout(text).limits["angle"]
    found = [1e6 * abs(side - limits.nominal).radians for side in limits.sides]
    assert found == pytest.approx([below, above], rel=1e-3)
    assert Cone.parse(text).angle == limits


def test_a_verdict_by_grade_says_that_the_table_is_unconfirmed():
    record = try_procedure("cone", [0, 0], cone="50° ±AT10/2 L50 wedge")
    assert record.verdict == "pass"
    assert re.search("unconfirmed.*Steep", " ".join(record.notes))


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"cone": "Morse 7 AT8"}, "not in the table"),
        ({"cone": "Morse 3 AT4 internal"}, "AT6 to AT8"),
        ({"cone": "Metric 4 AT5"}, "AT6 to AT8"),
        ({"cone": "Morse 3"}, "tolerance too"),
        ({"cone": "1:10 AT8 L50"}, "where the tolerance lies"),
        ({"cone": "1:10 ±AT8 L50"}, "where the tolerance lies"),
        ({"cone": "1:10 +AT8"}, "L60"),
        ({"cone": "1:10 +AT18 L50"}, "AT17"),
        ({"cone": "1:10 +AT8 L2600"}, "2500"),
        ({"cone": "1:0 ±1'"}, "no taper"),
        ({"cone": "1:10 ±1'"}, "give span"),
        ({"cone": "120° ±5' L20"}, "between 0° and 90°"),
        ({"cone": "Morse 3 AT8", "stack": 100}, "does not tilt"),
        ({"cone": "Morse 3 AT8", "diameter": "20h7"}, "rollers or balls"),
        ({"cone": "Morse 3 AT8 internal", "method": "rollers"}, "internal"),
        ({"cone": "Morse 3 AT8 internal"}, "large_ball"),
        (BALLS | {"small_ball": 25}, "larger"),
        (ROLLERS | {"lower_stack": 50}, "higher"),
    ],
)
def test_a_wrong_set_up_is_refused(settings, words):
    with pytest.raises(InputError, match=words):
        try_procedure("cone", [], **settings)


@given(
    st.lists(
        st.sampled_from(
            [*"0139:.±+-/°'\" L", "Morse ", "AT", "AT8", " wedge", "1:20", " L40", "max ", ".."]
        ),
        max_size=9,
    )
)
def test_any_text_is_a_cone_or_is_refused(parts):
    try:
        cone = Cone.parse("".join(parts))
    except InputError:
        return
    assert Cone.parse(str(cone)) == cone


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
