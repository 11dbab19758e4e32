"""What a driver makes of a frame."""

from collections.abc import Sequence
from decimal import Decimal
from functools import lru_cache
from typing import Literal, Self

from msgspec import Struct

EventKind = Literal["reading", "error", "status", "malformed", "incomplete"]
Mode = Literal["current", "min", "max", "range"]
Judgement = Literal["low", "in", "high"]
Notice = Literal["cancel", "battery"]


class Event(Struct):
    """A reading, an error, a status message, or bytes that mean nothing."""

    kind: EventKind
    value: Decimal | None = None
    unit: str | None = None
    """None where the frame names no unit."""
    channel: str | None = None
    code: str | None = None
    message: str | None = None
    mode: Mode | None = None
    judgement: Judgement | None = None
    """The instrument's own verdict. It is shown, never used."""
    notice: Notice | None = None
    """What a status asks of the station: to withdraw the last value, or to warn."""
    raw: bytes = b""
    trace: Sequence[float] | None = None
    """All the samples of a channel that came as one block; `value` is the last of them."""

    def is_for(self, channel: str | None) -> bool:
        """What names no channel concerns all, and who asks for none takes any."""
        return self.channel is None or channel is None or self.channel == channel

    @classmethod
    def reading(
        cls,
        value: Decimal | str,
        unit: str | None = None,
        *,
        channel: str | None = None,
        mode: Mode | None = None,
        judgement: Judgement | None = None,
    ) -> Self:
        """Build a reading from digits that a full match has already checked."""
        number = Decimal(value.replace(" ", "")) if isinstance(value, str) else value
        return cls("reading", number or abs(number), unit, channel, mode=mode, judgement=judgement)

    @classmethod
    def error(cls, code: str, message: str, *, channel: str | None = None) -> Self:
        """Build the instrument's refusal to give a value."""
        return cls("error", channel=channel, code=code, message=message)

    @classmethod
    def status(
        cls,
        code: str,
        message: str | None = None,
        *,
        channel: str | None = None,
        notice: Notice | None = None,
    ) -> Self:
        """Build a message that is neither a value nor an error, such as an identity."""
        return cls("status", channel=channel, code=code, message=message, notice=notice)


@lru_cache(maxsize=16)
def printable(raw: bytes) -> str:
    """Show bytes as text, with escapes for all that is not printable ASCII."""
    # Cached, since the channels of one reply share their frame.
    return raw.decode("latin-1").encode("unicode_escape").decode("ascii")
