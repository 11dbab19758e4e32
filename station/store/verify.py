"""Checks that nothing in a store was changed, removed or reordered."""

import hashlib
from dataclasses import dataclass, field

import msgspec

from station.model.entries import ScanEntry
from station.model.records import IssuedCertificate
from station.store.database import Database
from station.store.seal import hash_of


class _Link(msgspec.Struct):
    """The fields of a record or an amendment that the check reads."""

    id: str
    station: str
    store: str
    sequence: int
    previous: str
    hash: str
    part: str | None = None
    record: str | None = None
    action: str | None = None
    value: str | None = None
    scans: list[ScanEntry] = []
    plots: str | None = None
    certificate: IssuedCertificate | None = None

    @property
    def index(self) -> list[str | None]:
        """The id, station, part and amended record that it should be filed under."""
        part = self.value if self.action == "part" else self.part
        return [self.id, self.station, part, self.record]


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
        body = b""
        for position, *index, body in database.rows(query):
            outcome.entries += 1
            problems = _check_link(database, outcome, index, body)
            outcome.problems += [
                f"entry {position} ({index[0]}): {problem}" for problem in problems
            ]
        if database.value("SELECT hash FROM head") != outcome.head:
            outcome.problems.append("the newest entries were removed")
        elif not _counts_on(database, newest=_read_link(body)):
            outcome.problems.append("the store's sequence does not go on from its newest entry")
    return outcome


def _read_link(body: bytes) -> _Link | None:
    try:
        return msgspec.json.decode(body, type=_Link)
    except (msgspec.DecodeError, UnicodeDecodeError):
        return None


def _counts_on(database: Database, newest: _Link | None) -> bool:
    """A restored store starts again from 0, under an id that its newest entry does not have."""
    store, sequence = next(database.rows("SELECT store, sequence FROM head"))
    return bool(sequence == (newest.sequence if newest and newest.store == store else 0))


def _check_link(
    database: Database, outcome: Verification, index: list[str | None], body: bytes
) -> list[str]:
    if (link := _read_link(body)) is None:
        return ["is not readable"]
    problems = []
    if hash_of(body) != link.hash:
        problems.append("was changed")
    if link.previous != outcome.head:
        problems.append("does not follow the entry before it; one was removed or replaced")
    if index != link.index:
        problems.append("is filed under another id, station or part than it names")
    attached = {scan.attachment: f"the samples of '{scan.step}'" for scan in link.scans}
    if issued := link.certificate:
        attached |= dict.fromkeys((issued.pdf, issued.html), f"the files of {link.value}")
    for digest, what in (attached | ({link.plots: "the plots"} if link.plots else {})).items():
        content = database.value("SELECT content FROM attachments WHERE hash = ?", (digest,))
        if not isinstance(content, bytes) or hashlib.sha256(content).hexdigest() != digest:
            problems.append(f"{what} are missing or changed")
    outcome.head = link.hash
    return problems
