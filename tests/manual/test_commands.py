"""Runs the commands that the manual and the help texts show, as if at a terminal."""

import re
from pathlib import Path

import pytest

from station.model.errors import InputError
from tests.manual.pages import COMMANDS, PAGES, ROOT, shown_commands
from tests.manual.preparations import prepare

# Every other command must exit with 0.
EXIT_CODES = {}


def follow(desk, lines):
    done, screens = set(), desk.fixture("impatient_user")
    for line in lines:
        prepare(desk, line, done)
        screens.clear()
        code, out, err = desk.type(line)
        if screens and re.match("station (run|msa guide) ", line):
            assert code == 3, "a run that is left before its first part has passed nothing"
            continue
        expected = [code for shown, code in EXIT_CODES.items() if re.search(shown, line)]
        assert [code] == (expected or [0]), f"{line}\n{out}\n{err}"


@pytest.mark.parametrize("name", [name for name, page in PAGES.items() if shown_commands(page)])
def test_the_commands_of_a_page_run_in_their_order(desk, name):
    follow(desk, shown_commands(PAGES[name]))


@pytest.mark.parametrize("name", COMMANDS)
def test_the_help_of_a_command_has_an_example_that_runs(desk, name):
    examples = re.findall(r"Example: (station.*)", desk.do(f"{name} --help".partition(" ")[2]))
    assert examples
    assert all(example.startswith(name) for example in examples), examples
    follow(desk, examples)


def test_the_examples_are_copied_whole_and_never_over_a_users_own(desk):
    names = desk.do("examples").split()
    assert {"benches/micrometer.toml", "procedures/wall.py"} <= set(names)
    desk.do("examples --to mine")
    for name in names:
        assert Path("mine", name).read_bytes() == (ROOT / "configs" / name).read_bytes()

    desk.write("mine/procedures/wall.py", "edited")
    for taken in ("mine", "mine/procedures/wall.py"):
        with pytest.raises(InputError, match="already exists"):
            desk.do(f"examples --to {taken}")
    assert Path("mine/procedures/wall.py").read_text(encoding="utf-8") == "edited"
