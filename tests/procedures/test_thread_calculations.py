import pytest

from station import InputError, Length
from station.model.settings import validate
from station.plugins import load_plugin
from tests.support.cases import each_case


def calculate(name, **settings):
    chosen = load_plugin("calculation", name)
    return chosen.function(validate(chosen.parameters, settings))


def errors_of(measured, prefix=""):
    right, left = measured["half_angle_errors_arcmin"]
    return {
        f"{prefix}pitch_error": f"{measured['pitch_error_um']} um",
        f"{prefix}right": f"{right} arcmin",
        f"{prefix}left": f"{left}'",
    }


def virtual(inputs, rule):
    thread = {"thread": inputs["designation"], "pitch_diameter": inputs["pitch_dia_mm"]}
    return calculate("thread-virtual", angle_rule=rule, **thread, **errors_of(inputs))


@each_case("threads", "wires-")
def test_printed_sizes_over_wires(case):
    thread, wire = f"{case['inputs']['thread']}-2A", f"{case['inputs']['wire_in']} in"
    over = calculate("wires", thread=thread, wire=wire, correction="none")["over_wires_basic"]
    assert over.unit == "in"
    assert float(over.value) == pytest.approx(case["expected"]["over_wires_in"], abs=1e-4)


@each_case("threads", "rake-")
def test_a_reading_is_reduced(case):
    inputs, expected = case["inputs"], case["expected"]
    found = calculate(
        "wires", thread=inputs["designation"], wire=inputs["wire_mm"], over=inputs["over_wires_mm"]
    )
    assert found["pitch_diameter"].mm == pytest.approx(expected["exact_mm"], abs=1e-4)
    rake = expected["exact_mm"] - expected["simple_mm"]
    assert found["rake_correction"].mm == pytest.approx(rake, abs=1e-4)


def test_the_command_prints_the_limits_over_wires(station):
    done = station("calc", "wires", "--set", "thread=M12-6g", "--set", "correction=none", "--json")
    found = done.json
    assert found["wire"] == {"value": 1.01, "unit": "mm"}
    over = [found["over_wires"][side] for side in ("lower", "upper")]
    assert over == pytest.approx([12.19346, 12.34346], abs=1e-5)


@each_case("threads", "virtual-")
def test_virtual_diameter(case):
    found, expected = virtual(case["inputs"], case["inputs"]["angle_rule"]), case["expected"]
    close = pytest.approx(expected["virtual_mm"], abs=case["tolerance"]["abs_mm"])
    assert found["virtual_pitch_diameter"].mm == close
    assert found["within_limits"] == expected["conforms"]


@each_case("threads", "virtual-M24")
@pytest.mark.parametrize(("rule", "microns"), [("handbook", 54), ("lab", 43.5), ("signed", 65.4)])
def test_the_three_rules(case, rule, microns):
    found = virtual(case["inputs"], rule)
    assert float(found["angle_compensation"].value) == pytest.approx(microns, abs=0.1)
    assert float(found["pitch_compensation"].value) == pytest.approx(69.3, abs=0.1)


@each_case("threads", "clearance-")
def test_clearance(case):
    inputs = case["inputs"]
    settings = {"pitch": inputs["pitch_mm"], "angle_rule": inputs["angle_rule"]}
    for side in ("nut", "bolt"):
        settings |= {side: inputs[side]["pitch_dia_mm"]} | errors_of(inputs[side], f"{side}_")
    found = calculate("thread-clearance", **settings)
    expected = case["expected"]["clearance_um"]
    assert float(found["clearance"].value) == pytest.approx(expected, abs=0.5)
    assert found["assembles"]


@pytest.mark.parametrize(("bolt_error", "assembles"), [("50 um", True), ("-50 um", False)])
def test_a_shared_pitch_error_costs_nothing(bolt_error, assembles):
    pair = {"pitch": 3, "nut": 22.1, "bolt": 22, "nut_pitch_error": "50 um"}
    found = calculate("thread-clearance", bolt_pitch_error=bolt_error, **pair)
    assert (found["assembles"], found["clearance"] == Length("0.1")) == (assembles, assembles)


@pytest.mark.parametrize(
    ("settings", "reason"),
    [
        ({"nut_right": 70}, "nut_right: .* write minutes"),
        ({"bolt_pitch_error": 40}, "write micrometres"),
        ({"angle": 0}, "60°, 55° and 30°"),
        ({"pitch": 0}, "more than 0"),
        ({"nut": 222}, "more than a pitch apart"),
    ],
)
def test_a_slip_in_a_pair_is_refused(settings, reason):
    with pytest.raises(InputError, match=reason):
        calculate("thread-clearance", **{"pitch": 3, "nut": 22.2, "bolt": 21.9} | settings)


def test_one_wire_needs_the_major_diameter():
    with pytest.raises(InputError, match="set both"):
        calculate("wires", thread="M120x4-6g", wires=1)
