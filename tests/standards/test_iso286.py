from contextlib import suppress
from decimal import Decimal
from itertools import pairwise

import pytest

from station import InputError
from station.standards import Size, read_callout
from station.standards.iso286.classes import class_limits
from tests.support.cases import each_case

LETTERS = "a b c cd d e ef f fg g h js j k m n p r s t u v x y z za zb zc"
GRADES = ["01", *map(str, range(19))]
STEP_ENDS = """3 6 10 14 18 24 30 40 50 65 80 100 120 140 160 180 200 225 250 280 315 355 400 450
    500 560 630 710 800 900 1000 1120 1250 1400 1600 1800 2000 2240 2500 2800 3150"""


def deviations(limits):
    return [float((side - limits.nominal).base * 1000) for side in (limits.upper, limits.lower)]


@pytest.fixture(scope="module")
def defined():
    """The upper and lower deviations in µm of every class at the end of every size step."""
    table = {}
    for letter in f"{LETTERS} {LETTERS.upper()}".split():
        for grade in GRADES:
            for size in map(int, STEP_ENDS.split()):
                with suppress(InputError):
                    limits = class_limits(Decimal(size), letter, grade)
                    table[letter, grade, size] = deviations(limits)
    return table


@each_case("fits", "fits-limits", "fits-jsround")
def test_listed_limits(case):
    given, expected = case["inputs"], case["expected"]
    text = f"{given['nominal_mm']}{given['tolerance_class']} {given.get('js_rounding', '')}"
    assert deviations(Size.parse(text).limits) == [expected["upper_um"], expected["lower_um"]]


@each_case("fits", "fits-limits", "fits-jsround")
def test_listed_limits_from_settings(case):
    given, expected = case["inputs"], case["expected"]
    settings = {"size": str(given["nominal_mm"]), "js": given.get("js_rounding", "exact")}
    callout = read_callout(given["tolerance_class"], settings)
    assert deviations(callout.limits["size"]) == [expected["upper_um"], expected["lower_um"]]
    assert Size.parse(callout.designation).limits == callout.limits["size"]


@pytest.mark.parametrize(
    ("settings", "reason"),
    [({"js": "old"}, "exact or legacy"), ({"sise": "3"}, "Did you mean 'size'")],
)
def test_wrong_settings(settings, reason):
    with pytest.raises(InputError, match=reason):
        read_callout("25js7", settings)


@each_case("fits", "fits-undefined")
def test_undefined_classes_are_refused(case):
    with pytest.raises(InputError, match=r"not defined in ISO 286: .+ own limits"):
        read_callout("{nominal_mm}{tolerance_class}".format(**case["inputs"]))


@each_case("fits", "fits-fit")
def test_fits(case):
    fit, expected = read_callout("{nominal_mm} {fit}".format(**case["inputs"])), case["expected"]
    assert deviations(fit.limits["hole"]) == expected["hole_um"]
    assert deviations(fit.limits["shaft"]) == expected["shaft_um"]
    clearance = [side.base * 1000 for side in fit.limits["clearance"].sides]
    assert clearance == [expected["clearance_min_um"], expected["clearance_max_um"]]
    assert fit.details["fit"] == expected["kind"]
    if chance := expected.get("p_interference"):
        assert fit.details["chance_of_interference"] == pytest.approx(chance, abs=1e-4)


def test_the_number_of_defined_combinations(defined):
    assert len(defined) == 30_903


def test_every_class_is_as_wide_as_its_grade(defined):
    for (_, grade, size), (upper, lower) in defined.items():
        assert round(upper - lower, 6) == -defined["h", grade, size][1]


def test_tolerances_grow_with_the_grade_and_tenfold_in_five_grades(defined):
    for size in map(int, STEP_ENDS.split()):
        widths = {grade: -defined.get(("h", grade, size), [0, 0])[1] for grade in GRADES}
        assert all(finer < coarser for finer, coarser in pairwise(filter(None, widths.values())))
        assert all(widths[str(grade + 5)] == 10 * widths[str(grade)] for grade in range(7, 14))


def test_holes_a_to_h_mirror_their_shafts(defined):
    for (letter, grade, size), (upper, lower) in defined.items():
        if "a" <= letter <= "h":
            assert defined[letter.upper(), grade, size] == [-lower, -upper]


def test_a_tight_fit_is_the_same_on_hole_basis_and_on_shaft_basis(defined):
    for (letter, grade, size), shaft in defined.items():
        if letter >= "k" and grade == "6" and 3 < size <= 500:
            hole_basis = defined["H", "7", size][0] - shaft[1]
            shaft_basis = defined[letter.upper(), "7", size][0] - defined["h", "6", size][1]
            assert hole_basis == shaft_basis, (letter, size)


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("24t6", "t6 exists only over 24"),
        ("1h14", "grade 14 exists only over 1"),
        ("1N9", "N9 exists only over 1"),
        ("20j9", "j does not come in grade 9"),
        ("4000H7", "up to 3150 mm"),
        ("20H19", "grades are 01, 0 and 1 to 18"),
        ("20w6", "its letters are"),
        ("20Za7", "its letters are"),
        ("20ay11", "plastic"),
        ("40g6/H7", "hole in capitals"),
        ("H7", "has no size"),
        ("25", "has no tolerance"),
        ("25Х3", "OST"),
        ("25Пр", "OST"),
        ("25H7(+0.025)", "not what the brackets say"),
        ("M6", "thread or the tolerance class"),
    ],
)
def test_refusals_give_the_reason(text, reason):
    with pytest.raises(InputError, match=reason):
        read_callout(text)


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("Ø40 H7", "40H7"),
        ("40H7-g6", "40H7/g6"),
        ("40Js7", "40JS7"),
        ("40Н7", "40H7"),
        ("41,5H8(+0,039)", "41.5H8"),
        ("25 mm h6 (0/-0.013)", "25h6"),
        ("2e8", "2e8"),
        ("25, h6", "25h6"),
        ("25 ±IT14/2", "25js14"),
        ("10 to 20", "10 to 20"),
    ],
)
def test_spellings(text, meant):
    assert read_callout(text).designation == meant


def test_the_numbers_decide_the_kind_of_fit():
    assert read_callout("3H7/p6").details["fit"] == "transition"


def test_a_fit_is_not_one_size():
    with pytest.raises(InputError, match="fit of two parts"):
        Size.parse("40H7/g6")
