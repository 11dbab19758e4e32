"""A station's store, with its parts."""

from pathlib import Path
from typing import Self

from platformdirs import user_data_path

from station.store.database import Database
from station.store.outbox import Outbox
from station.store.records import Records
from station.store.unfinished import Unfinished


class Store:
    """Opens, and if need be creates or migrates, the store in a folder."""

    def __init__(self, folder: Path | None) -> None:
        self.database = Database(folder or user_data_path("gauge-station", appauthor=False))
        self.records = Records(self.database)
        self.outbox = Outbox(self.database)
        self.unfinished = Unfinished(self.database)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.database.close()
