"""The four verdicts."""

from collections.abc import Iterable
from enum import StrEnum


class Verdict(StrEnum):
    """What the station says of a characteristic or a part."""

    PASS = "pass"
    FAIL = "fail"
    UNDECIDED = "undecided"
    INCOMPLETE = "incomplete"


def overall(verdicts: Iterable[Verdict | None]) -> Verdict:
    """Combine verdicts. A known defect outweighs a gap, and judging nothing is no pass."""
    present = set(verdicts)
    for verdict in (Verdict.FAIL, Verdict.INCOMPLETE, Verdict.UNDECIDED, Verdict.PASS):
        if verdict in present:
            return verdict
    return Verdict.UNDECIDED
