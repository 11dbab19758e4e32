"""What would only go wrong on Windows, found by reading the source."""

import ast
import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
SHIPPED = ("station", "drivers", "procedures", "simulators", "configs")
POSIX_MODULES = {"fcntl", "grp", "pty", "pwd", "resource", "termios", "tty"}
# Where `encoding` stands when it is not named.
ENCODING_PLACE = {"read_text": 0, "write_text": 1}


def has_no_encoding(call):
    name = getattr(call.func, "attr", None) or getattr(call.func, "id", None)
    named = {keyword.arg: keyword.value for keyword in call.keywords}
    if "encoding" in named:
        return False
    if name in ENCODING_PLACE and isinstance(call.func, ast.Attribute):
        return len(call.args) == ENCODING_PLACE[name]
    if name != "open":
        return name == "TextIOWrapper" and len(call.args) == 1
    # A port and a lot are opened too, but with no mode.
    is_builtin = isinstance(call.func, ast.Name)
    mode = named.get("mode") or next(iter(call.args[is_builtin:]), None)
    if mode is None:
        return is_builtin
    return bool(re.fullmatch("[rwax][t+]*", str(getattr(mode, "value", ""))))


def faults(source):
    tree = ast.parse(source)
    for node in tree.body:
        if isinstance(node, ast.Import | ast.ImportFrom):
            names = {getattr(node, "module", None) or one.name for one in node.names}
            if names & POSIX_MODULES:
                yield node.lineno, "imports a POSIX module with no guard"
    for node in ast.walk(tree):
        if isinstance(node, ast.Call) and has_no_encoding(node):
            yield node.lineno, "states no encoding"


@pytest.mark.parametrize(
    "source",
    ["open(a)", "open(a, 'w')", "a.open('w')", "a.read_text()", "a.write_text(b)", "import pty"],
)
def test_the_search_finds_a_fault(source):
    assert list(faults(source))


def test_text_files_state_their_encoding_and_posix_modules_are_guarded():
    found = [
        f"{path.relative_to(ROOT)}:{line} {fault}"
        for folder in SHIPPED
        for path in (ROOT / folder).rglob("*.py")
        for line, fault in faults(path.read_bytes())
    ]
    assert found == []


def test_every_file_can_be_checked_out_on_windows():
    names = [
        path.relative_to(ROOT).as_posix()
        for folder in (*SHIPPED, "tests", "docs", "benchmarks")
        for path in (ROOT / folder).rglob("*")
    ]
    refused = re.compile(r'[<>:"|?*\\]|[ .]$|/(con|prn|aux|nul|com\d|lpt\d)(\.|$)', re.IGNORECASE)
    assert [name for name in names if refused.search(name)] == []
    assert len({name.casefold() for name in names}) == len(names)
