"""`station decode`."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from station.cli.options import DriverName, Json, Settings, read_settings


def decode(
    file: Annotated[
        Path, typer.Argument(metavar="FILE", help="Bytes as they came from a port; - for stdin.")
    ],
    driver: DriverName,
    settings: Settings = None,
    as_json: Json = False,
) -> None:
    """Decode captured bytes into events.

    \b
    Example: station decode --driver mitutoyo-01a capture.bin
    """
    from station.cli.events import print_event
    from station.files.text import read_bytes
    from station.instruments.decoder import Decoder
    from station.instruments.settings import read_entry

    entry = read_entry(read_settings(settings) | {"driver": driver}, needs_port=False)
    content = sys.stdin.buffer.read() if str(file) == "-" else read_bytes(file)
    decoder = Decoder(entry.driver)
    for start in range(0, len(content), 4096):
        for event in decoder.feed(content[start : start + 4096]):
            print_event(event, entry.settings.unit, as_json=as_json)
    for event in decoder.finish():
        print_event(event, None, as_json=as_json)
