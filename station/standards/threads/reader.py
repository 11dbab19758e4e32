"""Finds the thread system that a designation belongs to, or refuses it by name."""

import re

from station.model.errors import InputError, located
from station.model.quantities import Length
from station.standards.callout import LOOK_ALIKES, Callout
from station.standards.threads.designation import read_designation
from station.standards.threads.inch_sizes import plain_fractions
from station.standards.threads.metric import engagement_group, metric_threads
from station.standards.threads.pipe import pipe_threads
from station.standards.threads.thread import Thread
from station.standards.threads.trapezoidal import trapezoidal_threads
from station.standards.threads.uncovered import refuse_uncovered
from station.standards.threads.unified import unified_threads

_TIMES = re.compile(r"(?<=[0-9 ])[×X*](?= ?[0-9P.])")
_BEGINS_AS_THREAD = re.compile(r"(?i:M|Tr) ?[0-9]")


def read_threads(text: str) -> list[Thread]:
    """Read a tidied designation: one thread, both of a fit (internal first), or none at all."""
    spelled = plain_fractions(_TIMES.sub("x", text.translate(LOOK_ALIKES)))
    with located(text):
        refuse_uncovered(spelled)
        return _read_millimetre_thread(spelled) or pipe_threads(spelled) or unified_threads(spelled)


def _read_millimetre_thread(text: str) -> list[Thread]:
    if not _BEGINS_AS_THREAD.match(text):
        return []
    designation = read_designation(text)
    if designation is None:
        raise InputError(
            "this is not how a thread is designated; write it like M12-6g, M12x1.5-6H-LH or "
            "Tr20x4-7e"
        )
    return (metric_threads if designation.prefix == "M" else trapezoidal_threads)(designation)


def describe_threads(threads: list[Thread], length: Length | None = None) -> Callout:
    """Gather the limits of one thread, or of both threads of a fit."""
    first = threads[0]
    details: dict[str, str | float] = {
        "system": first.system,
        "pitch_mm": first.pitch.mm,
        "starts": first.starts,
        "hand": "left" if first.left_hand else "right",
    }
    if length is not None:
        details["engagement_group"] = engagement_group(first, length)
    notes = tuple(dict.fromkeys(note for thread in threads for note in thread.notes))
    if len(threads) == 1:
        details["side"] = "internal" if first.internal else "external"
        return Callout(first.designation, first.standard, first.limits, details, notes)
    limits = {
        f"{side}.{name}": zone
        for side, thread in zip(("internal", "external"), threads, strict=True)
        for name, zone in thread.limits.items()
    }
    fit = "/".join(thread.tolerance_class for thread in threads)
    designation = first.designation.replace(f"-{first.tolerance_class}", f"-{fit}", 1)
    standard = ", ".join(dict.fromkeys(thread.standard for thread in threads))
    return Callout(designation, standard, limits, details, notes)
