"""The one reader of callouts, behind `station limits`, the first screen and plans."""

import re
from collections.abc import Mapping

from station.model.errors import InputError
from station.model.quantities import Length
from station.model.settings import Parameters, validate
from station.standards.callout import LOOK_ALIKES, Callout, tidy
from station.standards.sizes import read_size
from station.standards.threads import describe_threads, read_threads

_THREAD_OR_CLASS = re.compile(r"M ?([1-9]|1[0-8])")


class _Settings(Parameters):
    length: Length | None = None
    """A thread's length of engagement, to name its group."""


def read_callout(text: str, settings: Mapping[str, str] | None = None) -> Callout:
    """Turn a designation into limits. `settings` gives what the designation leaves open."""
    text = tidy(text)
    length = validate(_Settings, settings).length if settings else None
    if length is None and (match := _THREAD_OR_CLASS.fullmatch(text.translate(LOOK_ALIKES))):
        name = f"M{match[1]}"
        raise InputError(
            f"'{text}' may be a thread or the tolerance class of a hole; write {name}-6g (external "
            f"thread), {name}-6H (internal thread) or, with the hole's size, 25{name}"
        )
    if threads := read_threads(text):
        return describe_threads(threads, length)
    callout = read_size(text)
    if callout is None:
        raise InputError(
            f"'{text}' is not a designation that the station knows; write it like 25h6, 40H7/g6, "
            "M12-6g, 25 ±0.01, 25 +0.02/-0.01, 24.98..25.02 or max 0.02"
        )
    return callout
