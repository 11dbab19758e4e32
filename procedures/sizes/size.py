"""A size read directly from an instrument."""

from pydantic import Field

from station import Parameters, Run, procedure
from station.standards import Size

BETWEEN_ANVILS = """\
    ╭───╮
▐██▌│   │▐█████▒▒▒
 ▌  ╰───╯   ▐
 ╰──────────╯"""


class DirectSize(Parameters):
    size: Size
    """As the drawing gives it: 25h6, 25 ±0.01, 25 +0.02/-0.01, 24.98..25.02 or max 0.02."""
    count: int = Field(1, ge=1, le=1000)
    """How many readings to take. Each one is judged."""
    instrument: str = "micrometer"
    """The role of the instrument on the bench."""


@procedure("size", "Size of a plain feature")
async def inspect(run: Run, job: DirectSize) -> None:
    limits = job.size.limits
    for number in range(1, job.count + 1):
        where = f", place {number} of {job.count}" if job.count > 1 else ""
        prompt = f"Measure {job.size} with the {job.instrument}{where}."
        value = await run.measure(
            f"size[{number}]", job.instrument, prompt, expect=limits, sketch=BETWEEN_ANVILS
        )
        run.check("size", value, limits)
    if job.size.feature:
        run.note("Two-point sizes only: form and the envelope were not checked.")
