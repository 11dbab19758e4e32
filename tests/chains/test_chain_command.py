import re
import shlex

import numpy as np
import openpyxl
import pytest

from station.cli.commands.chain import app

QUICK = ("--draws", 20_000)
PAIR = 'closing = "{}"\nformula = "a - b"\n[links]\na = "60 ±0.2"\nb = "28 ±0.14"\n'
MEASURED = """closing = "4.9..5.1"
[links]
bore = { size = "30 ±0.03", ratio = 1 }
pin = { size = "25 ±0.03", ratio = -1, measured = "size" }
"""


def test_every_example_in_the_help_runs(chain):
    for command in app.registered_commands:
        example = re.search("Example: station chain (.+)", command.callback.__doc__)[1]
        done = chain.run(*shlex.split(example))
        assert (done.exit_code, bool(done.stdout)) == (0, True), example


def test_the_command_is_there(station):
    assert station("chain", "holes", "11H13", "M10", "--joint", "studs").out.count("±0.5 mm") == 1


def test_a_sheets_small_numbers_may_have_exponents(chain):
    path = chain.write("link,size,upper,lower,ratio\na,5,5e-05,-2E-05,1", "chain.csv")
    assert chain(path, *QUICK)["worst_case"]["tolerance"] == 0.00007


def test_each_links_share_is_a_bar(chain):
    path = chain.write('formula = "a - b"\n[links]\na = "60 ±0.3"\nb = "28 ±0.1"')
    assert re.findall("█+", chain.run(path, *QUICK).stdout) == ["█" * 9, "█" * 3]
    assert [link["variance_share"] for link in chain(path, *QUICK)["links"]] == [0.9, 0.1]


def test_the_method_gives_the_verdict(chain):
    assert chain(chain.write(PAIR.format("32 ±0.34")), *QUICK)["verdict"] == "pass"
    path = chain.write(PAIR.format("32 ±0.339999"))
    chain(path, *QUICK, code=1)
    chain(path, *QUICK, "--method", "probabilistic")
    chain(chain.write(PAIR.format("min 31.7")), *QUICK, code=1)


def test_monte_carlo_claims_no_more_than_its_draws_show(chain):
    method = ("--method", "monte-carlo")
    chain(chain.write(PAIR.format("32 ±0.2441")), *QUICK, *method, code=3)
    path = chain.write(PAIR.format("32 ±1"))
    assert chain(path, "--draws", 1000, *method, code=3)["monte_carlo"]["outside_bound"] == 0.003
    assert chain(path, *QUICK, *method) == chain(path, *QUICK, *method)
    assert (
        chain(path, *QUICK)["monte_carlo"]["mean"]
        != chain(path, *QUICK, "--seed", 2)["monte_carlo"]["mean"]
    )


def test_inches_and_millimetres_mix(chain):
    path = chain.write('formula = "a - b"\n[links]\na = "2 ±0.01 in"\nb = "25.4 ±0.254"')
    found = chain(path, *QUICK)
    assert (found["unit"], found["worst_case"]["lower"]) == ("in", 0.98)


@pytest.mark.parametrize(
    ("sharing", "tolerances"), [("equal", [0.2, 0.2]), ("influence", [0.15, 0.3])]
)
def test_other_ways_of_sharing(chain, sharing, tolerances):
    text = 'closing = "5 ±0.2"\nformula = "a - d/2 - c"\n[links]\na = 40\nd = 50\nc = "10 ±0.05"'
    found = chain("allocate", chain.write(text), "--by", sharing)
    assert [link["tolerance"] for link in found["links"]] == tolerances


def test_a_gap_in_the_stock_of_shims_is_found(chain):
    text = (
        'closing = "0..0.1"\nformula = "a - s"\n[links]\na = "2 +0.3/0"\ns = { shims = [2, 2.2] }'
    )
    assert chain("shims", chain.write(text), code=1)["unserved"] == [[2.05, 2.15]]


def test_groups_for_a_clearance_and_the_pairs_in_them(chain):
    holes = chain.write("part;value\nA;65,001\nB;65,010\nC;65,030\nD;65,050", "holes.csv")
    shafts = chain.write("value\n65.090\n65.120\n65.133", "shafts.csv")
    found = chain(
        "groups", "65H8/u8", "--clearance=-0.11..-0.06", "--holes", holes, "--shafts", shafts
    )
    assert [(one["holes"], one["shafts"]) for one in found["groups"]] == [(2, 1), (1, 2)]
    assert found["pairs"] == 2
    chain("groups", "30H8/g6", "--count", 3, "--clearance", "0.015..0.04", code=1)
    chain.refuses("no number of groups", "groups", "30H8/g6", "--clearance", "0.02..0.03")


def test_a_workbook_with_deviations_in_columns(chain):
    book = openpyxl.Workbook()
    for row in (
        ["Stack-up 17"],
        ["Name", "Nominal (mm)", "Upper (µm)", "Lower (µm)", "Direction", "Remark"],
        ["Overall length", 60, 200, -200, "+", "turned"],
        ["Step", 28, 0, -140, "Decreasing"],
        ["Gap", 32, 340, -200, "closing"],
    ):
        book.active.append(row)
    book.save(path := chain.folder / "chain.xlsx")
    found = chain(path, *QUICK)["worst_case"]
    assert (found["lower"], found["upper"], found["verdict"]) == (31.8, 32.34, "pass")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "no links"),
        ('[links]\na = "5h9"', "'a': its ratio is missing"),
        ("[links]\na = { size = 5, ratio = 1 }", "no tolerance is given for a"),
        ('[links]\na = { size = "-5 ±1", ratio = 1 }', "keep the size positive"),
        ('[links]\na = { size = "min 5", ratio = 1 }', "no upper limit"),
        (
            '[links]\na = { size = "5h9", ratoi = 1 }',
            "a: unknown setting 'ratoi'. Did you mean 'ratio'",
        ),
        ('formula = "a"\n[links]\na = "5h9"\nb = "5h9"', "'b': the formula does not use it"),
        ('formula = "aa"\n[links]\na = "5h9"', "unknown link 'aa'"),
        ('formula = "sqrt(a)"\n[links]\na = "0 ±1"', "has no value"),
        ('[[links]]\nsize = "5h9"', r"like \[links.housing\]"),
    ],
)
def test_a_wrong_file_is_refused(chain, text, words):
    chain.refuses(f"chain.toml: .*{words}", chain.write(text))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("link,size,ratio\na,5h9,1\na,6h9,1", "row 3: give each link a name of its own"),
        ("link,size,tolerance,ratio\na,5,0.1,1", "row 2: '0.1' may be the whole tolerance or half"),
        ("link,size,upper,lower,ratio\na,5,0.1,0.1,1", "row 2: .*with its sign"),
        ("link,size,ratio\na,5h9,1\nTotal,5 ±1,1", "row 3: a row of totals"),
        ("link,size,ratio,remark\na,5h9,1,5", "may be one number or two"),
    ],
)
def test_a_doubtful_sheet_is_refused(chain, text, words):
    chain.refuses(words, chain.write(text, "chain.csv"))


def test_a_link_takes_its_sizes_from_the_store(chain, station):
    sizes = np.round(np.random.default_rng(1).normal(25.025, 0.008, 30), 3)
    rows = (f"P{number},{size}" for number, size in enumerate(sizes))
    station.write("pins.csv", "\n".join(["part,value", *rows]))
    station("run", "size", "--set", "size=25 ±0.03", "--readings", "pins.csv")
    path = chain.write(MEASURED)
    found = chain(path, "--data", station.data)
    sigma = np.hypot(0.01, sizes.std(ddof=1))
    for method in ("probabilistic", "monte_carlo"):
        figures = found[method]["mean"], found[method]["sigma"]
        assert figures == pytest.approx((30 - sizes.mean(), sigma), abs=5e-5)
    assert f"{sum(sizes > 25.03)} of 30 sizes lie outside" in found["notes"][-1]
    good = chain(path, "--data", station.data, "--good-only", *QUICK)
    assert good["links"][1]["n"] == sum(sizes <= 25.03) < 30
    chain.refuses("link 'pin': .*batch", path, "--data", station.data, "--batch", "B7")


@pytest.mark.parametrize(
    ("sizes", "words"),
    [([25, 25.01], "at least 10"), ([25] * 12, "too coarse"), ([12, 12.1] * 6, "far from")],
)
def test_sizes_that_show_no_distribution_are_refused(chain, sizes, words):
    file = chain.write("\n".join(["size", *map(str, sizes)]), "sizes.csv")
    chain.refuses(words, chain.write(MEASURED), "--file", file)
