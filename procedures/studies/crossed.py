"""Crossed gauge R&R: each operator measures each part, round after round, in random order."""

from typing import Literal

from pydantic import Field, field_validator

from procedures.studies.guiding import Cell, GuidedStudy, conduct, listed, settings_of
from station import InputError, Run, procedure

_MOST = 25


class CrossedStudy(GuidedStudy):
    operators: str = "A, B, C"
    """Their names, with commas between. Give one for an automatic gauge."""
    parts: int = Field(10, ge=5, le=_MOST)
    """How many parts; number them from 1."""
    trials: int = Field(3, ge=2, le=10)
    """How often each operator measures each part."""
    method: Literal["anova", "ranges"] = "anova"
    """Which method decides. Both are worked out."""
    pooling: float = 0.25
    """An interaction whose p-value is above this is pooled with repeatability."""
    spread: float = 6
    """How many standard deviations count as the gauge's spread."""

    @field_validator("operators")
    @classmethod
    def _are_names(cls, text: str) -> str:
        names = listed(text)
        if not 0 < len({name.casefold() for name in names}) == len(names) <= _MOST:
            raise InputError(f"list 1 to {_MOST} names, each of them once, like Ann, Bob")
        if len(names) == 1 and names[0].isdigit():
            raise InputError("give the operators' names, like Ann, Bob, and not how many they are")
        return text


@procedure("msa-rr", "Gauge study: repeatability and reproducibility")
async def inspect(run: Run, job: CrossedStudy) -> None:
    settings = settings_of(run, job, method=job.method, pooling=job.pooling, spread=job.spread)
    rounds = [
        [
            Cell(
                f"{who}.part_{part}[{trial}]", f"{who}: measure part {part}.", str(part), who, trial
            )
            for part in range(1, job.parts + 1)
        ]
        for trial in range(1, job.trials + 1)
        for who in listed(job.operators)
    ]
    await conduct(run, job, "rr", settings, rounds)
