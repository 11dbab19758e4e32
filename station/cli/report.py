"""`station report ...`. The libraries that draw pages are loaded only to make one."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer
from typer.core import TyperGroup

from station.cli.options import Data, Json
from station.cli.output import say, say_json
from station.cli.records import Reference

if TYPE_CHECKING:
    from station.exchange.documents import Document, Letterhead
    from station.exchange.reports.dossier import Dossier


class _PartByDefault(TyperGroup):
    """Takes `station report SN-7` for `station report part SN-7`."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        if args and args[0] not in (*self.commands, *ctx.help_option_names):
            args = ["part", *args]
        return super().parse_args(ctx, args)


app = typer.Typer(
    cls=_PartByDefault,
    help="""Write a report as PDF, or as HTML in one file. With no command it is a part's.

    \b
    Example: station report SN-7 --output report.pdf
    """,
    no_args_is_help=True,
)

Output = Annotated[
    Path | None,
    typer.Option(
        "--output",
        "-o",
        metavar="FILE",
        help="A .pdf or .html file, or a folder. Default: a new PDF in the working folder.",
    ),
]
Force = Annotated[bool, typer.Option("--force", help="Replace a file that exists.")]


@app.command()
def part(
    reference: Reference,
    output: Output = None,
    force: Force = False,
    as_json: Json = False,
    data: Data = None,
) -> None:
    """Write one part's inspection report.

    \b
    Example: station report SN-7 --output report.pdf
    """
    from station.exchange.reports.part import part_report

    dossier, letterhead = _read(reference, data)
    name = f"{dossier.part or 'part'}-{dossier.record.id[:8]}"
    path = _save(part_report(dossier, letterhead), output, name, force=force)
    _announce(path, _about(dossier), as_json=as_json)


@app.command()
def as9102(
    reference: Reference,
    fair: Annotated[
        str | None, typer.Option(metavar="ID", help="Field 4, the report's identifier.")
    ] = None,
    nonconformance: Annotated[
        str | None, typer.Option(metavar="NUMBER", help="Field 11, for each failed result.")
    ] = None,
    output: Output = None,
    force: Force = False,
    as_json: Json = False,
    data: Data = None,
) -> None:
    """Write AS9102 form 3 for a first article.

    \b
    Example: station report as9102 SN-7 --fair FAIR-12 --output form3.pdf
    """
    from station.exchange.reports.first_article import form_3

    dossier, letterhead = _read(reference, data)
    document = form_3(dossier, letterhead, identifier=fair, nonconformance=nonconformance)
    path = _save(document, output, f"{dossier.part or 'part'}-form-3", force=force)
    _announce(path, _about(dossier), as_json=as_json)


def _read(reference: str, data: Path | None) -> tuple["Dossier", "Letterhead"]:
    from station.exchange.certificates.settings import laboratory_of
    from station.exchange.reports.dossier import read_dossier
    from station.store.store import Store

    with Store(data, create=False) as store:
        return read_dossier(store, reference), laboratory_of(store).letterhead


def _about(dossier: "Dossier") -> dict[str, object]:
    record, withdrawn = dossier.record, dossier.stamp.lower() or None
    return {"record": record.id, "verdict": record.verdict, "withdrawn": withdrawn}


def _save(document: "Document", output: Path | None, name: str, *, force: bool) -> Path:
    from station.exchange.reports.saving import save

    return save(document, output or Path(), name, overwrite=force)


def _announce(path: Path, about: dict[str, object], *, as_json: bool) -> None:
    from station.exchange.text import visible

    if as_json:
        say_json({"file": str(path.absolute()), **about})
    else:
        withdrawn = f" The record is {about['withdrawn']}." if about.get("withdrawn") else ""
        say([visible(f"Wrote {path}.{withdrawn}")])
