"""The options that settle what a file leaves open, the same on every command."""

import inspect
from collections.abc import Callable, Mapping
from functools import wraps
from typing import Annotated, Any

import typer

from station.files.conventions import DateOrder, DecimalMark, stating

_OPTIONS = {
    "encoding": Annotated[
        str | None,
        typer.Option(metavar="NAME", help="The code page of files that are not Unicode: cp1251."),
    ],
    "decimal": Annotated[
        DecimalMark | None, typer.Option(help="The decimal mark, if a table's column has both.")
    ],
    "dates": Annotated[DateOrder | None, typer.Option(help="How to read a date like 03/04/26.")],
}


def reading_files(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command `--encoding`, `--decimal` and `--dates`, unless it has its own of the name."""
    own = inspect.signature(command).parameters
    options = {name: kind for name, kind in _OPTIONS.items() if name not in own}

    @wraps(command)
    def run(**given: Any) -> None:
        with stating(**{name: given.pop(name, None) for name in options}):
            command(**given)

    return with_options(run, command, options)


def with_options(
    run: Callable[..., None],
    command: Callable[..., None],
    options: Mapping[str, object],
    *,
    instead_of: str = "",
) -> Callable[..., None]:
    """Make Typer see `run` as having the parameters of `command`, and some more options."""
    named = inspect.Parameter.KEYWORD_ONLY
    own = inspect.signature(command, eval_str=True).parameters.values()
    parameters = [one.replace(kind=named) for one in own if one.name != instead_of]
    parameters += (
        inspect.Parameter(name, named, default=None, annotation=kind)
        for name, kind in options.items()
    )
    # Typer reads both of these.
    vars(run)["__signature__"] = inspect.Signature(parameters)
    run.__annotations__ = {one.name: one.annotation for one in parameters}
    return run
