import pytest

from station import Angle, InputError, Length
from station.model.quantities import quantity
from station.standards import Size, read_callout
from tests.support.cases import each_case

WRITTEN = {"linear": "{}", "edge": "R{}", "angle": "45° leg {}"}


@each_case("fits", "fits-general")
@pytest.mark.parametrize("form", ["text", "size", "length"])
def test_listed_tolerances(case, form):
    kind, length, letter = (case["inputs"][key] for key in ("kind", "length_mm", "tolerance_class"))
    text, settings = f"ISO 2768-{letter}", {"kind": kind, form: str(length)}
    if form == "text":
        text, settings = f"{WRITTEN[kind].format(length)} {text}", {}
    if "error" in case["expected"]:
        with pytest.raises(InputError, match=r"not defined in ISO 2768-1: .+ own limits"):
            read_callout(text, settings)
        return
    callout = read_callout(text, settings)
    limits, half = callout.limits["size"], quantity(*map(str, case["expected"].values()))
    assert limits.sides == (limits.nominal - half, limits.nominal + half)
    assert "general" in limits.source.row
    assert "General tolerance" in callout.notes[0]
    assert Size.parse(callout.designation).limits == limits


@pytest.mark.parametrize(
    ("text", "lower", "upper"),
    [
        ("Ø30,001 DIN ISO 2768–mK", Length("29.701"), Length("30.301")),
        ("30 (ISO 2768-1 fine)", Length("29.9"), Length("30.1")),
        ("ISO 2768-с 30", Length("29.5"), Length("30.5")),
        ("2 in ISO 2768-m", Length("50.5"), Length("51.1")),
        ("2×45° ISO 2768-m", Length("1.8"), Length("2.2")),
        ("R5000 ISO 2768-v", Length(4998), Length(5002)),
        ("45°30′ leg 10 ISO 2768-m", Angle("44.5"), Angle("46.5")),
    ],
)
def test_spellings(text, lower, upper):
    assert Size.parse(text).limits.sides == (lower, upper)


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("30 ISO 2768-M", "a small f, m, c or v"),
        ("30 ISO 2768-K", "form and position"),
        ("30 ISO 2768", "a small f, m, c or v"),
        ("ISO 2768-m", "give one size"),
        ("30 ±0.1 ISO 2768-m", "no tolerance of its own"),
        ("45° ISO 2768-m", "shorter leg"),
        ("2001 ISO 2768-f", "up to 2000 mm"),
    ],
)
def test_refusals_give_the_reason(text, reason):
    with pytest.raises(InputError, match=reason):
        read_callout(text)


def test_the_digits_alone_do_not_name_the_standard():
    assert read_callout("2768h7").standard == "ISO 286-1"
