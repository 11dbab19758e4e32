"""Gauge sizes against printed tables, worked examples and certificates."""

import pytest

from station.model.errors import InputError
from station.standards import Size, Thread
from station.standards.gauges import plain_gauges, thread_gauges
from tests.support.cases import each_case


@each_case("fits", "fits-gauge")
def test_plain_gauges(case):
    nominal, expected = case["inputs"]["nominal_mm"], case["expected"]
    gauges = plain_gauges(Size.parse(f"{nominal}{case['inputs']['tolerance_class']}"))
    sizes = {
        name.replace("not_go", "nogo") + ("" if "check" in name else "_drawing"): one.new.nominal
        for name, one in gauges.items()
    } | {"go_worn": gauges["go"].worn}
    found = {f"{name}_um": float(size.base - nominal) * 1000 for name, size in sizes.items()}
    zone = gauges["check_go" if "check_go_um" in expected else "go"].new
    found["gauge_tolerance_um"] = (
        float(zone.lower.base + zone.upper.base - 2 * zone.nominal.base) * 1e3
    )
    found["gauge"] = "snap" if "check_go" in gauges else "plug"
    assert {name: found[name] for name in expected} == pytest.approx(expected)


@each_case("threads", "gauge-")
def test_thread_gauges(case):
    found = {}
    for name, one in thread_gauges(
        Thread.parse(case["inputs"]["designation"])
    ).pitch_diameters.items():
        sizes = {"min": one.new.lower, "max": one.new.upper, "worn": one.worn}
        name = name.replace("not_go", "notgo")
        found |= {f"{name}_{end}_mm": size and size.mm for end, size in sizes.items()}
    assert {name: found[name] for name in case["expected"]} == case["expected"]


def test_a_gauge_in_service_reaches_from_its_wear_limit_to_the_far_new_one():
    zone = plain_gauges(Size.parse("25H8"))["go"].in_service
    assert (zone.lower.mm, zone.upper.mm) == (24.996, 25.007)


@pytest.mark.parametrize("size", ["25H5", "600H8", "25 ±0.1"])
def test_no_gauge_outside_the_table(size):
    with pytest.raises(InputError, match=r"GOST 24853|ISO 286 class"):
        plain_gauges(Size.parse(size))


def test_calc_prints_named_figures(station):
    figures = station("calc", "plain-gauge", "--set", "size=25H8", "--json").json
    assert figures["go"] == {"value": 25.007, "unit": "mm", "lower": 25.003, "upper": 25.007}
    assert figures["go_worn"] == {"value": 24.996, "unit": "mm"}
    assert "8.977 .. 8.995 mm" in station("calc", "thread-gauge", "--set", "thread=M10-6g").out
    station("calc", "thread-gage").assert_refused("Did you mean 'thread-gauge'")
