"""What the checks of plain and thread gauges share: two ends, each new or in service."""

from collections.abc import Mapping, Sequence
from typing import Literal

from procedures.checks.job import Check
from procedures.checks.stages import Point, Stage
from station import CertifiedValue, InputError, Length, Limits, Run
from station.metrology.error_curves import mean
from station.metrology.uncertainty import Input
from station.standards import Size
from station.standards.gauges import GaugeSize

LABELS = {"go": "GO", "not_go": "NOT GO"}


class Ends(Check):
    condition: Literal["in-service", "new"] = "in-service"
    """A new gauge must lie in its own zone. One in service may be worn to its wear limit."""
    ends: Literal["both", "go", "not-go"] = "both"
    """Which ends the gauge has."""
    go: Size | None = None
    """Your own limits for the GO end, like 25.001..25.007."""
    not_go: Size | None = None
    """Your own limits for the NOT GO end."""

    @property
    def own_limits(self) -> dict[str, Size | None]:
        """What was typed for each end that the gauge has."""
        typed = {"go": self.go, "not_go": self.not_go}
        return {
            end: own for end, own in typed.items() if self.ends in ("both", end.replace("_", "-"))
        }


def limits_of(run: Run, job: Ends, table: Mapping[str, GaugeSize]) -> dict[str, Limits[Length]]:
    """Give the limits of each end, and say in the record which rule they follow."""
    limits = {}
    for end, own in job.own_limits.items():
        if own is None:
            limits[end] = table[end].new if job.condition == "new" else table[end].in_service
        elif own.limits.two_sided and isinstance(own.limits.middle, Length):
            limits[end] = own.limits
        else:
            raise InputError(f"{end}: give both limits of a length, like 25.001..25.007")
    if not all(job.own_limits.values()):
        run.note(
            "Judged as a new gauge: it must lie in its own zone."
            if job.condition == "new"
            else "Judged as a gauge in service: it may be worn as far as its wear limit."
        )
    return limits


def judge_end(
    stage: Stage,
    name: str,
    end: str,
    sizes: Sequence[Length],
    limits: Limits[Length],
    inputs: Sequence[Input],
) -> CertifiedValue:
    """Judge every size of one end, plot them, and return their mean for the register."""
    expanded, first = stage.uncertainty(name, inputs), len(stage.points)
    for place, size in enumerate(sizes, 1):
        stage.add(name, Point(str(place), place, size, limits, expanded, LABELS[end]))
    stage.plot(f"{LABELS[end]} end", "place", stage.points[first:])
    return CertifiedValue(
        name=LABELS[end], nominal=limits.nominal, value=mean(sizes), uncertainty=expanded
    )
