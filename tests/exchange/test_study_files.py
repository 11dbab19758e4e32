"""One published R&R study, laid out in the ways that people keep one."""

import csv
from itertools import product

import openpyxl
import pytest

from station.exchange.studies import read_study
from station.model.errors import InputError
from station.quality.studies import evaluate
from tests.support.cases import load_cases

AIAG = next(one for one in load_cases("statistics") if one["id"] == "aiag-rr-anova")
GRID = AIAG["inputs"]["part_operator_trial"]
PARTS, THREE, NAMES = range(10), range(3), ("Ann", "Max", "Eve")
PAIRS = list(product(THREE, THREE))


def long():
    rows = [[NAMES[o], p + 1, GRID[p][o][t]] for o, t, p in product(THREE, THREE, PARTS)]
    return [["Gauge R&R"], [], ["Appraiser", "Part No.", "Measurement (mm)"], *rows]


def trials_across():
    rows = [[p + 1 if not o else "", NAMES[o], *GRID[p][o], 9] for p, o in product(PARTS, THREE)]
    return [["Part", "Operator", "Trial 1", "Trial 2", "Trial 3", "Range"], *rows]


def parts_across():
    rows = [["", "", "Part"], ["Appraiser", "Trial #", *range(1, 11), "Average"]]
    for o in THREE:
        rows += [["" if t else NAMES[o], t + 1, *(GRID[p][o][t] for p in PARTS), 9] for t in THREE]
        rows += [["", "Average", *[9] * 11], ["", "Range", *[9] * 11]]
    return [*rows, ["Part average", "", *[9] * 11]]


def one_row_a_part():
    rows = [[p + 1, *(GRID[p][o][t] for o, t in PAIRS)] for p in PARTS]
    return [["Part", *(f"{NAMES[o]} {t + 1}" for o, t in PAIRS)], *rows]


def two_header_rows():
    upper = ["Part", *("" if t else f"Operator {NAMES[o]}" for o, t in PAIRS)]
    return [upper, ["", *(f"Trial {t + 1}" for _, t in PAIRS)], *one_row_a_part()[1:]]


def operators_across():
    rows = [[p + 1, t + 1, *(GRID[p][o][t] for o in THREE), ""] for p, t in product(PARTS, THREE)]
    return [["Part", "Trial", *NAMES, "Remarks"], *rows]


def saved(folder, rows, suffix=".csv"):
    path = folder / f"study{suffix}"
    if suffix == ".xlsx":
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(row)
        book.save(path)
        return path
    if suffix == ".txt":
        rows = [[str(x).replace(".", ",") if isinstance(x, float) else x for x in r] for r in rows]
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file, delimiter=";" if suffix == ".txt" else ",").writerows(rows)
    return path


def assert_is_the_published_study(study):
    figures = evaluate(study).figures
    assert (figures.operators, len(figures.parts), figures.trials) == (list(NAMES), 10, 3)
    for name in ("ev", "av", "pv"):
        assert getattr(figures.anova, name) == pytest.approx(AIAG["expected"][name])


@pytest.mark.parametrize("suffix", [".csv", ".txt", ".xlsx"])
@pytest.mark.parametrize(
    "layout", [long, trials_across, parts_across, one_row_a_part, two_header_rows, operators_across]
)
def test_every_layout_gives_the_same_study(tmp_path, layout, suffix):
    assert_is_the_published_study(read_study(saved(tmp_path, layout(), suffix)))


def test_a_dfq_file_gives_the_study_and_its_tolerance(tmp_path):
    lines = ["K0100 1", "K1001 P", "K2002/1 bore", "K2110/1 -4", "K2111/1 4", "K2142/1 mm"]
    for p, o, t in product(PARTS, THREE, THREE):
        lines += [f"K0001/1 {GRID[p][o][t]}", f"K0014/1 {p + 1}", f"K0009/1 operator: {NAMES[o]}"]
    path = tmp_path / "study.dfq"
    path.write_text("\r\n".join(lines), encoding="utf-8")
    study = read_study(path)
    assert_is_the_published_study(study)
    assert (study.settings.tolerance, study.unit) == (8, "mm")


def test_references_may_be_a_row_or_a_column(tmp_path):
    across = [["Trial", "Part 1", "Part 2"], ["Reference", 2, 4], [1, 2.1, 4.2], [2, 2.3, 4.4]]
    down = [["Reference", "Trial 1", "Trial 2"], [2, 2.1, 2.3], [4, 4.2, 4.4]]
    for rows in (across, down):
        study = read_study(saved(tmp_path, rows))
        pairs = sorted((one.reference, one.value) for one in study.observations)
        assert (study.kind, pairs) == ("linearity", [(2, 2.1), (2, 2.3), (4, 4.2), (4, 4.4)])


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("part,operator,value\n1,A,1\n1,B,\n", r"cell C3.*part 1, operator B is missing"),
        ("part,Trial 1,Trial 2\n1,1.0,x\n", r"cell C2.*'x' is not a number"),
        ("value,unit\n1,mm\n1,in\n", "values in in and mm"),
        ("characteristic,value\nbore,1\nface,1\n", "choose one with --characteristic"),
        ("part,Trial 1,Trial 2\n1,25,001,25,002\n", "decimal comma"),
        ("size\n1\n2\n", "no study found"),
        ("value\n", "no readings"),
    ],
)
def test_what_cannot_be_read_is_refused_with_its_place(tmp_path, text, words):
    path = tmp_path / "study.csv"
    path.write_text(text, encoding="utf-8")
    with pytest.raises(InputError, match=words):
        read_study(path)


def test_the_command_gives_the_verdict_as_its_exit_code_and_names_a_gap(station):
    rows = one_row_a_part()
    done = station("msa", "rr", "--file", saved(station.folder, rows), "--tolerance", 6, "--json")
    assert (done.code, done.json["anova"]["ndc"], done.json["ranges"]["ndc"]) == (1, 4, 5)
    rows[3][5] = ""
    refused = station("msa", "rr", "--file", saved(station.folder, rows))
    refused.assert_refused("part 3, operator Max, trial 2 is missing")
