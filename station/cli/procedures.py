"""`station procedures`."""

from typing import TYPE_CHECKING, Annotated

import typer

from station.cli.output import say

if TYPE_CHECKING:
    from pydantic import BaseModel


def procedures(
    name: Annotated[
        str | None, typer.Argument(metavar="[NAME]", help="A procedure or a .py file.")
    ] = None,
) -> None:
    """List the procedures, or the parameters of one.

    \b
    Example: station procedures thread-wires
    """
    from station.engine.procedure import find_procedure
    from station.exchange.text import columns
    from station.plugins import load_plugins

    if name is None:
        say(
            columns(
                [(name, found.title) for name, found in load_plugins("procedure").items()],
                indent="",
            )
        )
    else:
        found = find_procedure(name)
        say([f"{found.name}: {found.title}", *settings_help(found.parameters)])


def settings_help(model: "type[BaseModel]") -> list[str]:
    """Describe what `--set` takes."""
    from station.exchange.text import columns
    from station.model.settings import describe

    return columns(
        [
            (field.name, "required" if field.required else field.default, field.explanation)
            for field in describe(model)
        ]
    )
