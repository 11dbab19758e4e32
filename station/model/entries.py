"""What a run's journal holds: everything that a result may depend on."""

from datetime import UTC, date, datetime
from typing import Any, Literal

from msgspec import Struct

Origin = Literal["gauge", "typed", "file", "unattended", "mastering"]


def now() -> datetime:
    """Return the present time in UTC."""
    return datetime.now(UTC)


def in_utc(moment: datetime) -> datetime:
    """Convert a time from a user or a file; with no zone it is local."""
    try:
        return moment.astimezone(UTC)
    except OSError:
        # Windows knows no local time before 1970, and files write 1900 for "not known".
        return moment.replace(tzinfo=UTC)


def local_day() -> date:
    """Return the date at the bench, by which gauges fall due."""
    return now().astimezone().date()


class Reading(Struct, kw_only=True):
    """One measured value, with every digit that the instrument or the operator gave."""

    step: str
    value: str
    unit: str
    superseded: bool = False
    role: str
    origin: Origin
    raw: str
    """The instrument's frame, or the text as it was typed."""
    datum: str | None = None
    """The zeroing step that this reading is relative to."""
    time: datetime


class ScanEntry(Struct, kw_only=True):
    """A whole scan. Its samples travel apart, as the attachment with this SHA-256."""

    step: str
    roles: list[str]
    points: int
    attachment: str
    superseded: bool = False
    origin: Origin
    datums: list[str] = []
    """The zeroing steps that its samples are relative to."""
    time: datetime


class Answer(Struct, kw_only=True):
    """An answer to a question, or `done` for an instruction."""

    step: str
    value: str
    superseded: bool = False
    origin: Origin
    time: datetime


class Fact(Struct):
    """Something from outside the run that a procedure used, as it was at first use."""

    name: str
    value: Any


class InstrumentUsed(Struct, frozen=True):
    """An instrument that gave at least one reading."""

    role: str
    driver: str
    port: str | None = None


class Retaken(Struct):
    """Marks what the named steps hold so far as superseded."""

    steps: list[str]


StepEntry = Reading | ScanEntry | Answer
Entry = StepEntry | Fact | InstrumentUsed | Retaken
