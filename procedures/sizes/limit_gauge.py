"""A plain size tried with GO and NOT GO gauges."""

from typing import Literal

from pydantic import Field

from station import Parameters, Run, procedure
from station.standards import Size

_GAUGE = """\
 GO          NOT GO
▐████▌═══════▐█▌"""


class LimitGauge(Parameters):
    size: Size
    """The size that the gauges are marked with, such as 25H8."""
    count: int = Field(1, ge=1, le=1000)
    """How many such features to try."""
    feature: Literal["shaft", "hole"] | None = None
    """Which gauge to name. Default: what the tolerance class says."""


@procedure("limit-gauge", "Plain size by GO and NOT GO gauges")
async def inspect(run: Run, job: LimitGauge) -> None:
    gauge = {"hole": "plug", "shaft": "snap gauge"}.get(
        job.feature or job.size.feature or "", "gauge"
    )
    for number in range(1, job.count + 1):
        trying = f"{gauge} {job.size}" + (f", at place {number}," if job.count > 1 else "")
        # Both questions are answered yes for a good part, so that habit cannot swap them.
        goes = await run.ask(
            f"go[{number}]", f"Does the GO {trying} pass under its own weight?", sketch=_GAUGE
        )
        stops = await run.ask(
            f"not_go[{number}]", f"Is the NOT GO {trying} stopped?", sketch=_GAUGE
        )
        if not stops:
            run.confirm("size", False, "too little material", disposition="scrap")
        else:
            run.confirm("size", goes, "good" if goes else "too much material", disposition="rework")
