"""The pages of the manual, and the commands that they and the help texts show."""

import re
from pathlib import Path

import typer

from station.cli.main import app

ROOT = Path(__file__).parents[2]
PAGES = {
    path.relative_to(ROOT).as_posix(): path.read_text(encoding="utf-8")
    for path in sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")])
}
FENCE = re.compile(r"^```(\w*)\n(.*?)^```$", re.DOTALL | re.MULTILINE)


def prose(page):
    return FENCE.sub("", page)


def shown_commands(page):
    """The lines of shell blocks that call `station`, with continued lines joined."""
    blocks = "".join(block for language, block in FENCE.findall(page) if language == "sh")
    return re.findall(r"^station\b.*", blocks.replace("\\\n", " "), re.MULTILINE)


def _below(name, command):
    yield name, command
    if hasattr(command, "list_commands"):
        context = typer.Context(command)
        for word in command.list_commands(context):
            yield from _below(f"{name} {word}", command.get_command(context, word))


COMMANDS = dict(_below("station", typer.main.get_command(app)))
