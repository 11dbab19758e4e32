"""Position and coaxiality, with their bonus."""

import asyncio
from dataclasses import replace

import pytest

from procedures.form.calculations import Coaxiality, coaxiality
from simulators.demos.form import FormBench
from station import Length
from station.engine.steps import Retake
from station.testing import try_procedure
from tests.support.cases import each_case
from tests.support.demos import Sensing, begin, results_of


@each_case("form", "position")
def test_position_with_its_bonus(case):
    given, expected = case["inputs"], case["expected"]
    job = {"size": "{}..{}".format(*given["size_limits"]), "tolerance": given["tolerance"]}
    job |= {"x": 0, "y": 0, "feature": given["feature"].replace("pin", "shaft")}
    readings = given["size"], given["dx"], given["dy"]
    record = try_procedure("position", readings, modifier=given["modifier"], **job)
    found = results_of(record)
    assert (
        found["position"].value,
        found["bonus"].value,
        found["position"].upper,
    ) == pytest.approx((expected["position"], expected["bonus"], expected["allowed"]), abs=1e-6)
    assert (found["size"].verdict == "pass") == expected["size_ok"]
    assert (record.verdict == "pass") == expected["accept"]
    assert results_of(try_procedure("position", readings, **job))["bonus"].value == 0


@pytest.mark.parametrize(
    ("size", "readings", "modifier", "bonus"),
    [
        ("10H9", (10.01, 10.03), "MMC", 10),
        ("10H9", (10.01, 10.03), "LMC", 6),
        ("10h9", (9.97, 9.99), "MMC", 10),
        ("10h9", (9.97, 9.99), "LMC", 6),
    ],
)
def test_the_bonus_goes_by_the_least_favourable_reading(size, readings, modifier, bonus):
    job = {"size": size, "x": 5, "y": 5, "tolerance": 0, "modifier": modifier, "directions": 2}
    record = try_procedure("position", [*readings, 5, 5], **job)
    assert results_of(record)["bonus"].value == bonus / 1000


def test_a_retaken_size_takes_its_bonus_along():
    demo = FormBench()

    class Operator(Sensing):
        async def perform(self, step):
            if step.name == "dowel.y" and self.part.pin < 7.99:
                self.part = replace(self.part, pin=7.998)
                raise Retake("dowel.size[1]")
            return await super().perform(step)

    record = asyncio.run(begin(demo).complete(Operator(demo, demo.parts[0])))
    assert [one.name for one in record.results if one.verdict == "fail"] == ["dowel.position"]


@each_case("form", "coaxiality")
def test_dependent_coaxiality(case):
    first, second = case["inputs"]["actual_mm"]
    sizes = {"first": "15H9", "first_actual": first, "second": "25H9", "second_actual": second}
    figures = coaxiality.function(Coaxiality(tolerance=0.06, radial=True, **sizes))
    assert figures == {name: Length(case["expected"][f"{name}_radial_mm"]) for name in figures}
