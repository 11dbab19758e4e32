"""Checks in which the item is measured, on a length machine or a comparator."""

from dataclasses import dataclass
from typing import Self

from procedures.budget import Temperatures, take_temperatures, thermal_inputs
from procedures.checks.job import Fine, WithBlocks
from procedures.checks.references import Blocks, instrument_inputs
from procedures.threads.wires import ON_BLOCKS
from station import Length, Limits, Run
from station.metrology.temperature import Thermal
from station.metrology.uncertainty import Input

_ASSUMED_ERROR = Length("0.3", "um")
_KELVIN_APART = 0.2


class OnAMachine(Temperatures, WithBlocks):
    instrument: str = "length_machine"
    """The role of the instrument that measures the item."""
    instrument_error: Fine = None
    """Its permissible error, ±. Default: the register's."""
    master: Length | None = None
    """Zero it first on gauge blocks of this size. Default: it reads whole sizes."""


@dataclass(frozen=True)
class Machine:
    """The instrument of one stage, zeroed and ready."""

    run: Run
    job: OnAMachine
    thermal: Thermal
    master: list[Input]

    @classmethod
    async def set_up(cls, run: Run, job: OnAMachine) -> Self:
        """Take the temperatures, and zero on the master if there is one."""
        thermal = await take_temperatures(run, job)
        if job.master is None:
            return cls(run, job, thermal, [])
        master = Blocks(run, job).of(job.master)
        prompt = f"Read the {job.instrument.replace('_', ' ')} on {master} of blocks."
        await run.zero(
            "master",
            job.instrument,
            prompt,
            master=master.size,
            closure=_ASSUMED_ERROR,
            sketch=ON_BLOCKS,
        )
        return cls(run, job, thermal, [master.doubt])

    async def size(self, step: str, prompt: str, expect: Limits[Length], sketch: str) -> Length:
        """Take a reading, and correct it to 20 °C."""
        as_read = self.thermal.limits_as_read(expect)
        shown = await self.run.measure(
            step, self.job.instrument, prompt, expect=as_read, sketch=sketch
        )
        return self.thermal.at_reference(shown)

    def inputs(self, size: Length) -> list[Input]:
        """List what leaves a reading of this size uncertain."""
        job, travel = self.job, size - (self.job.master or Length(0))
        return [
            *self.master,
            *instrument_inputs(
                self.run, job.instrument, job.instrument_error, travel, _ASSUMED_ERROR
            ),
            *thermal_inputs(job, self.thermal, size, difference=_KELVIN_APART),
        ]
