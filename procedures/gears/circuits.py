"""What the procedures share that go round a gear tooth by tooth."""

from typing import Literal

from pydantic import field_validator

from procedures.dividing_head import Round
from procedures.gears.job import GearJob
from station import Length, Run

Flank = Literal["left", "right"]
Flanks = Literal["both", "left", "right"]

_LEAST_DRIFT = Length(2, "um")
_MOST_DRIFT = Length("0.2")
_DRIFT_SHARE = 0.2
_REACH_IN_MODULES = 0.05


class CircuitJob(GearJob):
    closure: Length | None = None
    """How far the first reading may drift; giving it has every method read the first tooth again.
    Default: a fifth of the tolerance, and at least 2 um."""

    @field_validator("closure")
    @classmethod
    def _positive(cls, closure: Length | None) -> Length | None:
        if closure is not None and closure.base <= 0:
            raise ValueError(f"should be more than zero, not {closure}")
        if closure is not None and closure > _MOST_DRIFT:
            raise ValueError(f"{closure} checks nothing; bare numbers are mm, so write 3um")
        return closure

    def reach(self, symbol: str) -> Length:
        """Return how far apart a good gear's readings may lie."""
        return (self._tolerance(symbol) or self.gear.module * _REACH_IN_MODULES).to("mm")

    def allowed_drift(self, symbol: str) -> Length:
        """Return the closure limit of a round that measures this symbol."""
        share = (self._tolerance(symbol) or _LEAST_DRIFT) * _DRIFT_SHARE
        return self.closure or max(share, _LEAST_DRIFT)

    def _tolerance(self, symbol: str) -> Length | None:
        limits = self.limit(symbol)
        return limits.upper if limits and limits.upper and limits.upper.base > 0 else None


def chosen_flanks(run: Run, flanks: Flanks) -> tuple[Flank, ...]:
    """List the flanks to measure, and put it on record if one is left out."""
    if flanks == "both":
        return "left", "right"
    run.note(f"Only the {flanks} flanks were measured.")
    return (flanks,)


def report_drift(run: Run, found: Round, place: str) -> None:
    """Put the closing reading on record. It is never spread over the teeth."""
    if found.drift is None:
        run.note("The first reading was not repeated at the end, so drift would not have shown.")
    else:
        run.report("closure", found.drift, place=place)
