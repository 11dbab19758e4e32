import pytest

SIZE = ("run", "size", "--set", "size=25h6")


@pytest.mark.parametrize(
    ("last", "verdict", "code"), [("25", "pass", 0), ("24,9869", "fail", 1), ("", "incomplete", 3)]
)
def test_the_worst_part_gives_the_exit_code(station, last, verdict, code):
    station.write("parts.csv", f"part;value\nA;{last}\n=1+1;24,987\n")
    done = station(*SIZE, "--readings", "parts.csv", "--json")
    assert [(one["part"], one["verdict"]) for one in done.lines] == [
        ("A", verdict),
        ("=1+1", "pass"),
    ]
    assert done.code == code


def test_one_bad_cell_stores_no_part(station):
    station.write("parts.csv", "part,value\nA,24.99\nB,inf\nC,2S\n")
    station(*SIZE, "--readings", "parts.csv").assert_refused("cell B3", "cell B4")
    assert station.records() == []


def test_a_filled_template_is_inspected_and_stored(station):
    blank = station(*SIZE, "--set", "count=2", "--template").out
    station.write("filled.csv", blank.replace("],,", "],24.990,"))
    options = ("--readings", "filled.csv", "--part", "SN-7", "--batch", "B-2", "--json")
    record = station(*SIZE, "--set", "count=2", *options).json
    assert (record["part"], record["batch"], record["verdict"]) == ("SN-7", "B-2", "pass")
    assert [(one["step"], one["value"], one["origin"]) for one in record["readings"]] == [
        ("size[1]", "24.990", "file"),
        ("size[2]", "24.990", "file"),
    ]
    assert station.records() == [record]
