"""`station read`."""

import itertools
import time
from typing import TYPE_CHECKING, Annotated

import typer

from station.cli.options import DriverName, Json, Settings, read_settings
from station.cli.output import ExitCode
from station.model.errors import InputError, InstrumentError

if TYPE_CHECKING:
    from station.instruments.events import Event
    from station.instruments.instrument import Instrument


def read(
    driver: DriverName,
    port: Annotated[
        str,
        typer.Option(
            "--port", metavar="PORT", help="A device or a URL such as socket://host:port."
        ),
    ],
    count: Annotated[
        int, typer.Option(min=0, metavar="N", help="How many requests to make; 0 for no end.")
    ] = 1,
    settings: Settings = None,
    as_json: Json = False,
) -> None:
    """Take readings from a gauge: one event for each request. Exits with 3 if none was a value.

    --set takes the names of a bench file's instrument entry.

    \b
    Example: station read --driver opto-rs --port COM3 --count 5 --set timeout=2
    """
    from contextlib import closing

    from station.cli.events import print_event
    from station.instruments.rack import Rack
    from station.instruments.settings import read_entry

    entry = read_entry(read_settings(settings) | {"driver": driver, "port": port})
    if entry.driver.typed:
        raise InputError("typed values come from the keyboard; there is no port to read")
    any_value = False
    with closing(Rack({"gauge": entry})) as rack:
        instrument = rack.instruments["gauge"]
        instrument.port.open()
        for _ in range(count) if count else itertools.count():
            event = _next_event(instrument)
            any_value |= event.kind == "reading"
            print_event(event, entry.settings.unit, as_json=as_json)
    raise typer.Exit(ExitCode.DONE if any_value else ExitCode.NOT_DECIDED)


def _next_event(instrument: "Instrument") -> "Event":
    from station.instruments.events import Event

    try:
        return instrument.next_event()
    except InstrumentError as error:
        if error.code == "disconnected":
            # Give the cable time to come back, instead of spending the whole count at once.
            time.sleep(instrument.entry.settings.timeout)
        return (
            Event("malformed", message=str(error))
            if error.code == "malformed"
            else Event.error(error.code, str(error))
        )
