import pytest

from station import InputError
from station.testing import try_procedure


def inspect(*readings, **settings):
    return try_procedure("thread-wires", readings, **{"thread": "M12-6g", "count": 1} | settings)


@pytest.mark.parametrize(("correction", "expected"), [("rake", 10.7536), ("none", 10.75554)])
def test_one_reading_gives_the_pitch_diameter(correction, expected):
    record = inspect("12.270", correction=correction)
    (result,) = record.results
    assert result.value == pytest.approx(expected, abs=1e-5)
    assert (result.name, result.lower, result.upper) == ("pitch_diameter", 10.679, 10.829)
    assert (record.verdict, record.facts["wire"]) == ("pass", "1.010 mm")
    assert "Assembly was not checked" in record.notes[0]


@pytest.mark.parametrize(
    ("over", "verdict"),
    [("12.193", "fail"), ("12.194", "pass"), ("12.343", "pass"), ("12.344", "fail")],
)
def test_the_ends_of_the_zone(over, verdict):
    # M = d2 + 3 w - 0.866025 P, which is 12.19346 to 12.34346.
    assert inspect(over, correction="none").verdict == verdict


@pytest.mark.parametrize(
    ("readings", "verdict"),
    [
        (["11.9", "12.27", True], "pass"),
        (["11.967", "12.27", True], "fail"),
        (["11.9", "12.27", False], "fail"),
        (["11.9", "12.27", None], "incomplete"),
        (["11.9", None, True], "incomplete"),
    ],
)
def test_major_diameter_and_go_gauge(readings, verdict):
    record = inspect(*readings, major=True, go_gauge=True)
    assert (record.verdict, record.notes) == (verdict, [])


@pytest.mark.parametrize("over", ["0", "1.227", "2.1", "-12.27", "122.7"])
def test_a_wild_reading_is_no_pass(over):
    assert inspect(over).verdict in ("fail", "incomplete")


@pytest.mark.parametrize("size", ["M1-6h", "M1.6-6g", "M2-6g", "M3x0.35-6g", "M8x1-6g", "M64-6g"])
def test_the_best_wire_serves_common_threads(size):
    assert [gap.step for gap in inspect(thread=size).not_measured] == ["over_wires[1]"]


@pytest.mark.parametrize(
    ("settings", "reason"),
    [
        ({"thread": "M12-6H"}, "internal thread"),
        ({"wire": "0.5"}, "sink below the crests"),
        ({"correction": "exact"}, "'rake' or 'none'"),
    ],
)
def test_a_setup_that_cannot_work_is_refused(settings, reason):
    with pytest.raises(InputError, match=reason):
        inspect("12.27", **settings)
