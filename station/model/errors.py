"""Errors whose message is meant for the user: it names the place, the cause and the mend."""

import difflib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Self

_MOST_NAMES_LISTED = 20


class StationError(Exception):
    """A failure that is shown as one message, without a traceback."""


class InputError(StationError, ValueError):
    """Something that the user typed, wrote or set up is wrong."""


class OtherKindError(InputError):
    """A designation is not even of the kind that was asked for."""


class SetUpError(InputError):
    """A procedure cannot be run as it is set up, whatever the part."""


class StoreError(StationError):
    """The store could not be read or written."""


class InstrumentError(StationError):
    """An instrument gave no value."""

    def __init__(self, code: str, message: str) -> None:
        super().__init__(message)
        self.code = code


def unknown(kind: str, name: str, known: Iterable[str]) -> InputError:
    """Build the error for a name that does not exist, offering the nearest one that does."""
    names = sorted(known)
    by_folded = {candidate.casefold(): candidate for candidate in names}
    nearest = difflib.get_close_matches(name.casefold(), by_folded, n=1, cutoff=0.5)
    message = f"unknown {kind} '{name}'."
    if nearest:
        message += f" Did you mean '{by_folded[nearest[0]]}'?"
    if 0 < len(names) <= _MOST_NAMES_LISTED:
        message += f" Known: {', '.join(names)}."
    return InputError(message)


@contextmanager
def located(place: object) -> Iterator[None]:
    """Put `place` in front of every line of an input error raised inside."""
    try:
        yield
    except InputError as error:
        raise InputError(
            "\n".join(f"{place}: {line}" for line in str(error).splitlines())
        ) from None


class Problems:
    """Collects input errors from many places, and raises them as one when its block ends."""

    _MOST_LISTED = 50

    def __init__(self) -> None:
        self._lines: list[str] = []

    def add(self, place: object, cause: object) -> None:
        """Note one problem."""
        self._lines += [f"{place}: {line}" for line in str(cause).splitlines()]

    @contextmanager
    def at(self, place: object) -> Iterator[None]:
        """Note an input error raised inside, and go on after the block."""
        try:
            yield
        except InputError as error:
            self.add(place, error)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: type[BaseException] | None, *_: object) -> None:
        if kind is None and self._lines:
            lines = self._lines[: self._MOST_LISTED]
            if unlisted := len(self._lines) - len(lines):
                lines.append(f"and {unlisted} more")
            raise InputError("\n".join(lines))
