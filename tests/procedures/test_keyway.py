import pytest

from simulators.parts.spline import KeyedShaft
from station import InputError
from station.testing import try_procedure
from tests.support.demos import results_of


def inspect(*readings, **settings):
    return try_procedure("keyway", readings, **{"shaft": 40} | settings)


@pytest.mark.parametrize(
    ("member", "fit", "width", "depth"),
    [
        ("shaft", "free", (12, 12.043), (34.8, 35)),
        ("shaft", "tight", (11.939, 11.982), (34.8, 35)),
        ("hub", "free", (12.05, 12.12), (43.3, 43.5)),
        ("hub", "normal", (11.9785, 12.0215), (43.3, 43.5)),
    ],
)
def test_the_limits_follow_from_the_diameter(member, fit, width, depth):
    record = inspect(width[0], depth[1], member=member, fit=fit)
    assert [(one.lower, one.upper) for one in record.results] == [width, depth]
    assert record.verdict == "pass"
    assert "unconfirmed" in record.notes[0]
    assert "Symmetry was not checked" in record.notes[1]


@pytest.mark.parametrize(
    ("floor", "disposition"), [(14.9, None), (15.02, "rework"), (14.78, "scrap")]
)
def test_both_ways_to_the_depth_agree(floor, disposition):
    part = KeyedShaft(40, 11.98, floor)
    across = results_of(inspect(11.98, part.across))["depth"]
    edges = results_of(inspect(11.98, part.below_edges, depth_from="edges"))["depth"]
    assert (40 - across.value, edges.value) == pytest.approx((20 - floor,) * 2, abs=1e-5)
    assert across.disposition == edges.disposition == disposition


@pytest.mark.parametrize(("offset", "verdict"), [(0.02, "pass"), (0.021, "fail"), (-0.021, "fail")])
def test_symmetry_is_twice_the_offset(offset, verdict):
    part = KeyedShaft(40, 11.98, 14.9, offset)
    sides = [f"{part.lower_side(turned=turned):.3f}" for turned in (False, True)]
    assert inspect(11.98, 34.9, *sides, symmetry="max 0.04").verdict == verdict


def test_own_limits_and_the_length():
    settings = {"shaft": 5, "width": "1.5H9", "depth": "4 -0.1", "length": "10H15"}
    assert inspect(1.51, 3.95, 10.58, **settings).verdict == "pass"
    assert inspect(1.51, 3.95, 10.59, **settings).verdict == "fail"


@pytest.mark.parametrize(
    ("settings", "reason"),
    [
        ({"shaft": 6}, "over 6 up to 500"),
        ({"member": "hub", "depth_from": "edges"}, "does not reach"),
        ({"symmetry": "min 0.04"}, "like max 0.04"),
    ],
)
def test_refusals(settings, reason):
    with pytest.raises(InputError, match=reason):
        inspect(**settings)
