import pytest

from station import Angle, InputError, Length, Limits
from station.model.verdicts import Verdict, overall

H6 = Limits(Length("24.987"), Length(25))


@pytest.mark.parametrize(
    ("value", "inside"),
    [("24.987", True), ("25", True), ("24.9869999", False), ("25.0000001", False)],
)
def test_a_value_on_a_limit_is_inside(value, inside):
    assert (Length(value) in H6) is inside


def test_a_limit_is_met_exactly_from_another_unit():
    assert Length("1", "in") in Limits(upper=Length("25.4"))
    assert Length("1.00000001", "in") not in Limits(upper=Length("25.4"))
    assert Length("25.4") in Limits(lower=Length("1", "in"))


def test_a_limit_of_zero_is_a_limit():
    assert Length("-0.001") not in Limits(Length(0), Length(1))
    assert Length("0.001") not in Limits(upper=Length(0))


def test_limits_that_hold_nothing_are_refused():
    with pytest.raises(InputError, match="lower or an upper"):
        Limits()
    with pytest.raises(InputError, match="above the upper"):
        Limits(Length(2), Length(1))


def test_limits_of_no_width_hold_their_one_value():
    exact = Limits(Length(5), Length(5))
    assert [Length(size) in exact for size in ("4.9999999", "5", "5.0000001")] == [
        False,
        True,
        False,
    ]


@pytest.mark.parametrize(
    ("limits", "text"),
    [(Limits(lower=Length(1)), "min 1 mm"), (Limits(upper=Length(1)), "max 1 mm")],
)
def test_one_limit_is_not_taken_for_two(limits, text):
    assert (str(limits), limits.two_sided, H6.two_sided) == (text, False, True)
    with pytest.raises(InputError, match="both a lower and an upper"):
        _ = limits.sides


def test_an_angle_is_not_judged_by_a_length():
    with pytest.raises(TypeError):
        H6.margin(Angle("24.99", "arcsec"))


def test_a_slip_is_told_from_a_bad_part():
    assert H6.plausible(Length("24.857"))
    assert not H6.plausible(Length("24.856"))
    assert not H6.plausible(Length("2.4993"))


def test_a_slip_on_the_open_side_of_one_limit_is_told_too():
    least, most = Limits(lower=Length(24)), Limits(upper=Length("0.02"))
    assert least.plausible(Length("240"))
    assert not least.plausible(Length("23993"))
    assert most.plausible(Length("-0.01"))
    assert not most.plausible(Length("-1.5"))
    assert Limits(lower=Length(0)).plausible(Length(100))


@pytest.mark.parametrize(
    ("verdicts", "expected"),
    [
        (["pass", None], "pass"),
        (["pass", "undecided"], "undecided"),
        (["pass", "undecided", "incomplete"], "incomplete"),
        (["pass", "incomplete", "fail"], "fail"),
        ([None], "undecided"),
        ([], "undecided"),
    ],
)
def test_verdicts_combine(verdicts, expected):
    assert overall(word and Verdict(word) for word in verdicts) == expected
