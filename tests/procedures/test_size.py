import pytest

from station import InputError
from station.testing import try_procedure


@pytest.mark.parametrize(
    ("size", "reading", "verdict"),
    [
        ("25h6", "24.987", "pass"),
        ("25h6", "24.9869", "fail"),
        ("25h6", "25,000", "pass"),
        ("25h6", "25.0000001", "fail"),
        ("25h6", ".9837 in", "fail"),
        ("25h6", ".9838 in", "pass"),
        ("max 0.02", "20 um", "pass"),
        ("max 0.02", "0.021", "fail"),
        ("95°24' ±20\"", "95°24'20\"", "pass"),
        ("95°24' ±20\"", "95°24'21\"", "fail"),
        ("25h6", None, "incomplete"),
    ],
)
def test_one_reading_is_judged(size, reading, verdict):
    assert try_procedure("size", [reading], size=size).verdict == verdict


def test_each_reading_is_judged_and_not_their_mean():
    (result,) = try_procedure("size", [24.993, 24.985, 25.001], size="25h6", count=3).results
    assert (result.verdict, result.value, result.lower, result.upper) == (
        "fail",
        24.985,
        24.987,
        25,
    )
    assert [placed.value for placed in result.values] == [24.993, 24.985, 25.001]


@pytest.mark.parametrize(("last", "verdict"), [(24.99, "incomplete"), (24.9, "fail")])
def test_a_gap_hides_no_defect_and_allows_no_pass(last, verdict):
    record = try_procedure("size", [24.99, None, last], size="25h6", count=3)
    assert record.verdict == record.results[0].verdict == verdict
    assert [placed.place for placed in record.results[0].values] == ["1", "3"]


def test_the_record_says_what_the_limits_rest_on_and_what_was_not_checked():
    record = try_procedure("size", [24.99], size="25h6")
    source = record.results[0].source
    assert (source.standard, source.row) == ("ISO 286-1", "h6, over 18 up to 30 mm")
    assert "envelope" in record.notes[1]


def test_a_count_of_zero_is_refused():
    with pytest.raises(InputError, match="count"):
        try_procedure("size", [], size="25h6", count=0)
