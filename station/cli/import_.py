"""`station import`."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

import typer

from station.cli.options import Json
from station.cli.output import say, say_json
from station.files.grids import TABLE_SUFFIXES
from station.model.errors import InputError


@dataclass(frozen=True)
class _Request:
    file: Path
    output: Path | None
    force: bool
    encoding: str | None
    as_json: bool


def import_(
    file: Annotated[
        Path, typer.Argument(metavar="FILE", help="A plan with a row for each characteristic.")
    ],
    output: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="The plan to write. Default: FILE's name with .toml."),
    ] = None,
    force: Annotated[bool, typer.Option("--force", help="Replace an existing file.")] = False,
    encoding: Annotated[
        str | None, typer.Option(metavar="NAME", help="A text file's code page, such as cp1251.")
    ] = None,
    as_json: Json = False,
) -> None:
    """Write a plan from a CSV or xlsx file as TOML. Nothing is written if any row is wrong.

    example:NAME is a plan that comes with the station; it is written to this folder.

    \b
    Example: station import example:flange.csv
    """
    importer = _IMPORTERS.get(file.suffix.lower())
    if importer is None:
        raise InputError(f"{file}: not a kind of file that can be imported; give a .csv or .xlsx")
    importer(_Request(file, output, force, encoding, as_json))


def _import_plan(request: _Request) -> None:
    from station.engine.sheets.to_toml import import_sheet
    from station.engine.targets import plan_path

    source = plan_path(str(request.file))
    output = request.output or (
        source if source == request.file else Path(source.name)
    ).with_suffix(".toml")
    plan = import_sheet(source, output, overwrite=request.force, encoding=request.encoding)
    count = len(plan.inspections)
    if request.as_json:
        say_json({"output": str(output), "inspections": count, "hash": plan.summary.hash})
    else:
        say([f"Wrote {output}: {count} inspection{'s' * (count != 1)}"])


_IMPORTERS: dict[str, Callable[[_Request], None]] = dict.fromkeys(TABLE_SUFFIXES, _import_plan)
