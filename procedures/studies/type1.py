"""Type 1 study: one operator measures one standard again and again."""

from pydantic import Field

from procedures.studies.guiding import Cell, GuidedStudy, conduct, settings_of
from station import Length, Run, procedure


class Type1Study(GuidedStudy):
    reference: Length
    """The certified size of the standard."""
    count: int = Field(50, ge=25, le=1000)
    """How many readings to take."""
    standard: str | None = None
    """The standard's id in the register. If it is unfit, the study cannot pass."""
    reference_uncertainty: Length | None = None
    """The expanded uncertainty (k = 2) on the standard's certificate; it adds Q_MS."""
    share: float = 20
    """The percentage of the tolerance that Cg allows the gauge."""
    spread: float = 6
    """How many standard deviations count as the gauge's spread."""


@procedure("msa-type1", "Gauge study, type 1: bias, Cg and Cgk")
async def inspect(run: Run, job: Type1Study) -> None:
    run.reference(job.standard)
    uncertainty = job.reference_uncertainty and job.figure(job.reference_uncertainty)
    settings = settings_of(run, job, share=job.share, spread=job.spread, uncertainty=uncertainty)
    task = f"Take the {job.reference} standard out, put it back and measure it"
    rounds = [
        [
            Cell(
                f"standard[{at}]",
                f"{task}, {at} of {job.count}.",
                trial=at,
                reference=job.reference,
            )
        ]
        for at in range(1, job.count + 1)
    ]
    await conduct(run, job, "type1", settings, rounds)
