import pytest

from station import InputError
from station.testing import try_procedure


def inspect(*readings, thread="M12-6g", **settings):
    return try_procedure("thread-micrometer", readings, thread=thread, **settings)


@pytest.mark.parametrize(
    ("last", "verdict"),
    [("10.829", "pass"), ("10.83", "fail"), ("10.678", "fail"), (None, "incomplete")],
)
def test_each_of_four_readings_is_judged(last, verdict):
    record = inspect("10.75", "10.679", "10.76", last)
    assert record.verdict == verdict
    assert "Assembly was not checked" in record.notes[0]
    assert "screening" in record.notes[1]


def test_a_master_takes_out_the_micrometers_offset():
    record = inspect("11.9", "10.900", "10.850", True, count=1, master=10.8, major=1, go_gauge=1)
    assert [(one.name, one.value) for one in record.results] == [
        ("major_diameter", 11.9),
        ("pitch_diameter", 10.75),
        ("go_gauge", None),
    ]
    assert record.verdict == "pass"


def test_an_inch_thread_reports_inches():
    (result,) = inspect("5.461", thread="1/4-20 UNC-2A", count=1).results
    assert (result.value, result.unit, result.verdict) == (0.215, "in", "pass")


def test_a_nut_is_refused():
    with pytest.raises(InputError, match=r"internal thread.*use thread-gauges"):
        inspect(thread="M12-6H")
