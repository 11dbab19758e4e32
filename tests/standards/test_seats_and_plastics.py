import pytest

from station import InputError, Length
from station.standards import Size, read_callout
from station.testing import try_procedure


@pytest.mark.parametrize(
    ("text", "seat", "cylindricity"),
    [("Ø40 L0/k6", "40k6", "0.004"), ("Ø90 Н6/l5", "90H6", "0.00275")],
)
def test_a_seat_has_its_ordinary_class(text, seat, cylindricity):
    size, plain = Size.parse(text), Size.parse(seat)
    assert (size.limits, size.feature) == (plain.limits, plain.feature)
    assert read_callout(str(size)).limits["cylindricity"].upper == Length(cylindricity)


def test_a_ring_below_nominal_makes_k_an_interference_fit():
    fit = read_callout("40 L0/k6", {"ring": "0/-0,012"})
    assert fit.details["fit"] == "interference"
    assert fit.limits["clearance"].sides == (Length("-0.030"), Length("-0.002"))
    assert read_callout(fit.designation).limits == fit.limits


def test_a_coarse_seat_is_pointed_out():
    assert "coarser than grade 5" in read_callout("40L4/k6").notes[-1]
    assert "coarser" not in read_callout("90H7/l0").notes[-1]


@pytest.mark.parametrize(
    ("text", "grade", "too_fine"),
    [
        ("25h8 plastic 0.06%", 8, False),
        ("25h8 plastic 0.061%", 9, True),
        ("2H12 plastic 0,25 % across", 13, True),
        ("100 ±0.3 plastic 0.4%", 13, False),
        ("300h18 plastic 1.2%", 18, False),
        ("300h18 plastic 1.2% across", "none", True),
    ],
)
def test_the_grade_that_moulding_holds(text, grade, too_fine):
    callout = read_callout(text)
    assert callout.details["moulding_grade"] == grade
    assert ("Moulding" in callout.notes[-1]) == too_fine
    assert read_callout(callout.designation) == callout


def test_a_plastic_size_keeps_its_limits_and_names_the_humidity():
    size = Size.parse("25h12 plastic")
    assert size.limits == Size.parse("25h12").limits
    assert "65 % relative humidity" in size.notes[0]
    assert "The humidity was not logged." in try_procedure("size", [24.9], size=size).notes
    logged = try_procedure("size", [24.9], size=size, humidity=58)
    assert "Measured at 58 % relative humidity." in logged.notes


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("40L0", "ISO 492"),
        ("40L0/K6", "like 40L0/k6"),
        ("40L0(+0.012/0)/k6", "below its nominal"),
        ("40L0(0/-12)/k6", "below its nominal"),
        ("20AZ11 plastic", "ST SEV 179.* own limits"),
        ("600h14 plastic 0.2%", "1 to 500 mm"),
    ],
)
def test_refusals_give_the_reason(text, reason):
    with pytest.raises(InputError, match=reason):
        read_callout(text)
