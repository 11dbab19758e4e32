"""Data goes to stdout, diagnostics to stderr, and the verdict into the exit code."""

import errno
import json
import sys
from collections.abc import Collection, Iterable
from enum import IntEnum

from station.model.ascii_json import ascii_json
from station.model.verdicts import Verdict


class ExitCode(IntEnum):
    """What `station` exits with."""

    DONE = 0
    FAIL = 1
    BAD_INPUT = 2
    NOT_DECIDED = 3

    @classmethod
    def of(cls, verdicts: Collection[Verdict]) -> "ExitCode":
        """Only a session in which every part passed, and there was one, exits with 0."""
        if Verdict.FAIL in verdicts:
            return cls.FAIL
        return cls.DONE if set(verdicts) == {Verdict.PASS} else cls.NOT_DECIDED


def say(lines: Iterable[str]) -> None:
    """Print lines of data."""
    _write("".join(f"{line}\n" for line in lines))


def say_json(message: object) -> None:
    """Print one JSON line. It is escaped to ASCII, so that it reads alike under every locale."""
    text = ascii_json(message) if isinstance(message, str) else json.dumps(message)
    _write(f"{text}\n")


def tell(message: str) -> None:
    """Print a diagnostic."""
    print(message, file=sys.stderr, flush=True)


def complain(message: str) -> None:
    """Print an error."""
    tell("\n".join(f"error: {line}" for line in message.splitlines()))


def has_terminal() -> bool:
    """Tell whether a person could work a full-screen program here."""
    return all(stream is not None and stream.isatty() for stream in (sys.stdin, sys.stdout))


def _write(text: str) -> None:
    try:
        sys.stdout.write(text)
        sys.stdout.flush()
    except OSError as error:
        # Windows calls writing to a closed pipe an invalid argument.
        if not isinstance(error, BrokenPipeError) and error.errno != errno.EINVAL:
            raise
        # The reader has gone, as `head` does. Typer would exit with 1, the code of a failed part.
        sys.stdout = None
        sys.exit(ExitCode.NOT_DECIDED)
