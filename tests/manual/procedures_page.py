"""Writes docs/procedures.md from the declarations: python -m tests.manual.procedures_page"""

from pathlib import Path

from station.engine.rules import Rules
from station.model.settings import describe
from station.plugins import load_plugins

PAGE = Path(__file__).parents[2] / "docs" / "procedures.md"
_HEAD = """\
# Procedures and calculations

<!-- Generated from the declarations: python -m tests.manual.procedures_page -->

Give a parameter with `--set NAME=VALUE`, or as a key of the inspection in a [plan](plans.md). The
[index](README.md) leads to the page that explains each method. The same lists are in the program:

```sh
station procedures thread-wires
station calc wires --explain
```
"""


def _row(*cells):
    escaped = (cell.replace("|", r"\|").replace("*", r"\*").replace("<", r"\<") for cell in cells)
    return f"| {' | '.join(escaped)} |"


def _parameters(model):
    lines = ["| Parameter | Default | Meaning |", "|---|---|---|"]
    for field in describe(model):
        default = "required" if field.required else field.default and f"`{field.default}`"
        lines.append(_row(f"`{field.name}`", default, field.explanation.strip()))
    return "\n".join(lines)


def _contents(kind, declared, prefix):
    rows = [_row(f"[`{name}`](#{prefix}{name})", one.title) for name, one in declared.items()]
    return "\n".join([f"| {kind} | For |", "|---|---|", *rows])


def _sections(declared, prefix):
    for name, one in declared.items():
        yield from (f"### `{prefix}{name}`", f"{one.title}.", _parameters(one.parameters))


def page():
    procedures, calculations = load_plugins("procedure"), load_plugins("calculation")
    parts = [
        _HEAD.rstrip(),
        _contents("`station run`", procedures, ""),
        _contents("`station calc`", calculations, "calc-"),
        "## Procedures",
        "Every procedure also takes a [decision rule](uncertainty.md#decision-rules):",
        _parameters(Rules),
        *_sections(procedures, ""),
        "## Calculations",
        *_sections(calculations, "calc "),
    ]
    return "\n\n".join(parts) + "\n"


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8", newline="\n")
