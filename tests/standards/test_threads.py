import pytest

from station import InputError, Length
from station.standards import Thread, read_callout
from tests.support.cases import each_case


@each_case("threads", "limits-")
def test_listed_limits(case):
    thread = Thread.parse(case["inputs"]["designation"])
    for key, expected in case["expected"].items():
        diameter, side, unit = key.split("_")
        limits = thread.limits[f"{diameter}_diameter"]
        found = limits.upper if side == "max" else limits.lower
        # Only the two Unified rows that the formulas miss by a last place have real slack.
        slack = case["tolerance"][f"abs_{unit}"]
        assert found.unit == unit
        assert float(found.value) == pytest.approx(expected, abs=slack if slack > 1e-4 else 0), key
    assert Thread.parse(str(thread)) == thread


@each_case("threads", "engagement-")
def test_engagement_groups(case):
    given = case["inputs"]
    callout = read_callout(given["designation"], {"length": str(given["length_mm"])})
    assert callout.details["engagement_group"] == case["expected"]["group"]


@pytest.mark.parametrize(
    ("text", "meant", "pitch", "starts", "hand"),
    [
        ("M24 x 2 LH", "M24x2-6H/6g-LH", 2, 1, "left"),
        ("M24 – 6H", "M24-6H", 3, 1, "right"),
        ("M24x1 LH-6H/6g", "M24x1-6H/6g-LH", 1, 1, "left"),
        ("M24-7g6g-40", "M24-7g6g-40", 3, 1, "right"),
        ("М12×1,5-6Н", "M12x1.5-6H", 1.5, 1, "right"),
        ("M12x1.50-6g6g", "M12x1.5-6g", 1.5, 1, "right"),
        ("M16xPh3P1.5-6H-L-LH", "M16xPh3P1.5-6H-L-LH", 1.5, 2, "left"),
        ("M24x3(P1)-6g", "M24xPh3P1-6g", 1, 3, "right"),
        ("M1.4", "M1.4-5H/6h", 0.3, 1, "right"),
    ],
)
def test_designations(text, meant, pitch, starts, hand):
    callout = read_callout(text)
    assert callout.designation == meant
    assert [callout.details[key] for key in ("pitch_mm", "starts", "hand")] == [pitch, starts, hand]
    assert read_callout(meant).limits == callout.limits


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("M24-6h/6g", "internal class in capitals"),
        ("M10-5g", "like 5g6g"),
        ("M10x30", "bolt's length"),
        ("M15-6g", "no coarse pitch"),
        ("M12—2Н5С(2)/3р(2)", "interference and transition fits"),
        ("M12-6g6h", "must be the same"),
        ("M12-6k", "no position k"),
        ("M400x6-6g", "1 to 355 mm"),
        ("M24x2.5(P1)-6g", "whole number of pitches"),
    ],
)
def test_refusals_give_the_reason(text, reason):
    with pytest.raises(InputError, match=reason):
        read_callout(text)


def test_a_procedure_is_never_given_a_guessed_side():
    with pytest.raises(InputError, match="M12-6g for the external one or M12-6H"):
        Thread.parse("M12")


def test_a_root_diameter_has_one_limit():
    # The basic minor diameter of M12 is 10.106, and g lies 34 µm below.
    minor, major = Thread.parse("M12-6g").minor_diameter, Thread.parse("M12-6H").major_diameter
    assert (minor.lower, minor.upper) == (None, Length("10.072"))
    assert (major.lower, major.upper) == (Length(12), None)


def test_a_cell_that_only_gost_lists_is_not_credited_to_iso():
    assert Thread.parse("M10-6g").standard == "ISO 965-1"
    assert Thread.parse("M10-6d").standard == "GOST 16093"
