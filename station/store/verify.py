"""Checks that nothing in a store was changed, removed or reordered."""

import hashlib
from dataclasses import dataclass, field

import msgspec

from station.model.entries import ScanEntry
from station.store.database import Database
from station.store.seal import hash_of


class _Link(msgspec.Struct):
    """The fields of a record or an amendment that the check reads."""

    id: str
    station: str
    previous: str
    hash: str
    part: str | None = None
    record: str | None = None
    scans: list[ScanEntry] = []


@dataclass
class Verification:
    """The outcome of a check."""

    entries: int = 0
    head: str = ""
    """The newest hash. Noted elsewhere, it also exposes a chain that was rewritten whole."""
    problems: list[str] = field(default_factory=list)


def verify(database: Database) -> Verification:
    """Go through the whole chain, as it stands at one moment."""
    outcome = Verification()
    with database.transaction("DEFERRED"):
        outcome.problems += [
            text for (text,) in database.rows("PRAGMA integrity_check") if text != "ok"
        ]
        query = """SELECT position, id, station, part, amends, CAST(body AS BLOB)
            FROM chain ORDER BY position"""
        for position, *index, body in database.rows(query):
            outcome.entries += 1
            problems = _check_link(database, outcome, index, body)
            outcome.problems += [
                f"entry {position} ({index[0]}): {problem}" for problem in problems
            ]
        if database.value("SELECT hash FROM head") != outcome.head:
            outcome.problems.append("the newest entries were removed")
    return outcome


def _check_link(
    database: Database, outcome: Verification, index: list[str | None], body: bytes
) -> list[str]:
    try:
        link = msgspec.json.decode(body, type=_Link)
    except (msgspec.DecodeError, UnicodeDecodeError):
        return ["is not readable"]
    problems = []
    if hash_of(body) != link.hash:
        problems.append("was changed")
    if link.previous != outcome.head:
        problems.append("does not follow the entry before it; one was removed or replaced")
    if index != [link.id, link.station, index[2] if link.record else link.part, link.record]:
        problems.append("is filed under another id, station or part than it names")
    for scan in link.scans:
        content = database.value(
            "SELECT content FROM attachments WHERE hash = ?", (scan.attachment,)
        )
        if not isinstance(content, bytes) or hashlib.sha256(content).hexdigest() != scan.attachment:
            problems.append(f"the samples of '{scan.step}' are missing or changed")
    outcome.head = link.hash
    return problems
