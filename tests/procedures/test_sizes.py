import pytest

from station import InputError
from station.testing import try_procedure


def outcome(record):
    (result,) = record.results
    return result.verdict, result.disposition


@pytest.mark.parametrize(
    ("size", "more", "readings", "expected"),
    [
        ("25h6", {}, ["25.001"], ("fail", "rework")),
        ("25h6", {}, ["24.986"], ("fail", "scrap")),
        ("25H7", {}, ["24.999"], ("fail", "rework")),
        ("25H7", {}, ["25.022"], ("fail", "scrap")),
        ("25H7", {"count": 2}, ["25.030", "24.9"], ("fail", "scrap")),
        ("6 +0.1/0", {"feature": "depth"}, ["5.9"], ("fail", "rework")),
        ("6 +0.1/0", {}, ["5.9"], ("fail", None)),
        ("25h6", {}, ["25"], ("pass", None)),
    ],
)
def test_the_side_that_was_exceeded_tells_rework_from_scrap(size, more, readings, expected):
    assert outcome(try_procedure("size", readings, size=size, **more)) == expected


def test_sections_and_directions_each_have_their_place():
    record = try_procedure("size", [25, 25.01, 25.02, 25.021], size="25H7", count=2, directions=2)
    assert [one.place for one in record.results[0].values] == ["1 0°", "1 90°", "2 0°", "2 90°"]


@pytest.mark.parametrize(("reverse", "size"), [(False, 25.512), (True, 25.498)])
def test_comparison_with_a_stack_of_blocks(reverse, size):
    options = {"size": "25.5 +0.02/0", "master": "20+4,5+1.005", "reverse": reverse}
    record = try_procedure("size", ["0.100", "0.107"], **options)
    assert (record.results[0].value, record.verdict) == (size, "fail" if reverse else "pass")


@pytest.mark.parametrize(
    ("more", "words"),
    [({"master": "ring"}, "not a number"), ({"feature": "hole"}, "class of a shaft")],
)
def test_a_senseless_set_up_is_refused(more, words):
    with pytest.raises(InputError, match=words):
        try_procedure("size", [], size="25h6", **more)


@pytest.mark.parametrize(
    ("answers", "expected"),
    [
        (["yes", "yes"], ("pass", None)),
        (["no", "yes"], ("fail", "rework")),
        (["yes", "no"], ("fail", "scrap")),
        (["no", "no"], ("fail", "scrap")),
        (["yes", None], ("incomplete", None)),
    ],
)
def test_limit_gauges(answers, expected):
    assert outcome(try_procedure("limit-gauge", answers, size="8H7")) == expected
