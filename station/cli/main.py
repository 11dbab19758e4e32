"""The entry point. Command modules import their heavy parts only when they run."""

import io
import logging
import os
import sys
import traceback
from contextlib import suppress

import typer

from station.cli import (
    calc,
    cell,
    certificate,
    chain,
    collect,
    decode,
    demo,
    devices,
    export,
    gauges,
    import_,
    limits,
    lots,
    msa,
    procedures,
    publish,
    read,
    records,
    report,
    run,
    screen,
    simulate,
    spc,
)
from station.cli.output import ExitCode, complain
from station.model.errors import StationError

_NICENESS = 15

app = typer.Typer(
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)
app.callback(invoke_without_command=True)(screen.screen)
for command in (
    demo.demo,
    run.run,
    procedures.procedures,
    limits.limits,
    calc.calc,
    devices.devices,
    devices.drivers,
    read.read,
    decode.decode,
    simulate.simulate,
    publish.publish,
    cell.cell,
    collect.collect,
    export.export,
):
    app.command()(command)
app.command("import")(import_.import_)
app.add_typer(records.app, name="records")
app.add_typer(report.app, name="report")
app.add_typer(spc.app, name="spc")
app.add_typer(chain.app, name="chain")
app.add_typer(gauges.app, name="gauges")
app.add_typer(msa.app, name="msa")
app.add_typer(lots.app, name="lots")
app.add_typer(certificate.app, name="certificate")


def main() -> None:
    """Run a command, and turn a user's mistake into one message and exit code 2."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    logging.basicConfig(format="warning: %(message)s", level=logging.WARNING)
    if sys.argv[1:2] in (["report"], ["export"]):
        _give_way()
    try:
        app(
            [_repaired(argument) for argument in sys.argv[1:]],
            prog_name="station",
            windows_expand_args=False,
        )
    except StationError as error:
        complain(str(error))
        sys.exit(ExitCode.BAD_INPUT)
    except Exception:
        # Python's own exit code would be 1, which here means a failed part.
        traceback.print_exc()
        sys.exit(ExitCode.BAD_INPUT)


def _give_way() -> None:
    """Paperwork takes the processor only when a cell on the same computer leaves it free."""
    if sys.platform != "win32":
        with suppress(OSError):
            os.nice(max(0, _NICENESS - os.nice(0)))


def _repaired(argument: str) -> str:
    """Under an ASCII locale, Python leaves the bytes of `Ø` undecoded."""
    try:
        argument.encode()
    except UnicodeEncodeError:
        if not os.path.lexists(argument):
            return os.fsencode(argument).decode(errors="replace")
    return argument
