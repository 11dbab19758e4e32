import pytest

from station import InputError
from station.testing import try_procedure


def inspect(*answers, thread="M12-6g", **settings):
    return try_procedure("thread-gauges", answers, thread=thread, **settings)


@pytest.mark.parametrize("thread", ["M12-6g", "M12-6H", "Tr20x4-7H", "G1/2", "1/4-20 UNC-2A"])
@pytest.mark.parametrize(
    ("answers", "verdict", "dispositions"),
    [
        ((True, True), "pass", [None, None]),
        ((False, True), "fail", ["rework", None]),
        ((True, False), "fail", [None, "scrap"]),
        ((True, None), "incomplete", [None, None]),
    ],
)
def test_go_must_go_and_not_go_must_stop(thread, answers, verdict, dispositions):
    record = inspect(*answers, thread=thread)
    assert (record.verdict, [one.disposition for one in record.results]) == (verdict, dispositions)


@pytest.mark.parametrize(
    ("settings", "rule"),
    [
        ({}, "within 2 turns, at each open end"),
        ({"length": "5.26"}, "within 2 turns, at each open end"),
        ({"length": "5.25"}, "before it engages at all, at each open end"),
        ({"thread": "M12-6g-5"}, "before it engages at all, at each open end"),
        ({"thread": "M12-6H", "length": "7.01"}, "within 2 turns, at each open end"),
        ({"thread": "M12-6H", "length": "7"}, "within 2 turns, counting both ends together"),
        ({"turns": 3}, "within 3 turns, at each open end"),
    ],
)
def test_the_turns_rule(settings, rule):
    assert inspect(True, True, **settings).results[1].text == f"stops {rule}"


@pytest.mark.parametrize(("thread", "name"), [("M12-6g", "major"), ("M12-6H", "minor")])
def test_the_crests_are_tried_or_said_not_to_be(thread, name):
    assert f"The {name} diameter was not checked." in inspect(True, True, thread=thread).notes
    for answers, verdict in (
        ((True, True), "pass"),
        ((False, True), "fail"),
        ((True, False), "fail"),
    ):
        crests = inspect(True, True, *answers, thread=thread, crests=True).results[2]
        assert (crests.name, crests.verdict) == (f"{name}_diameter", verdict)


def test_a_length_under_one_pitch_is_refused():
    with pytest.raises(InputError, match="less than one pitch"):
        inspect(length=0)
