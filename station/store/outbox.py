"""What the broker has not acknowledged yet."""

from collections.abc import Iterable
from typing import NamedTuple

from station.store.database import Database


class Waiting(NamedTuple):
    """A record or an amendment to be sent."""

    position: int
    station: str
    is_amendment: bool
    body: str


class Outbox:
    """Entries leave in the order they were stored, and only once they are acknowledged."""

    def __init__(self, database: Database) -> None:
        self._database = database

    def __len__(self) -> int:
        return int(self._database.value("SELECT count(*) FROM outbox"))

    def oldest(self, count: int) -> list[Waiting]:
        """Return the next entries to send."""
        query = """SELECT position, station, amends IS NOT NULL, body
            FROM outbox CROSS JOIN chain USING (position) ORDER BY position LIMIT ?"""
        return [Waiting(*row) for row in self._database.rows(query, (count,))]

    def remove(self, delivered: Iterable[Waiting]) -> None:
        """Forget entries that the broker has acknowledged."""
        with self._database.transaction() as connection:
            positions = [(entry.position,) for entry in delivered]
            connection.executemany("DELETE FROM outbox WHERE position = ?", positions)
