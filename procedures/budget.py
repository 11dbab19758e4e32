"""Steps and parameters that procedures share for uncertainty and temperature."""

from typing import Self

from pydantic import Field, model_validator

from station import InputError, Length, Limits, Parameters, Run, Temperature
from station.metrology.temperature import STEEL_EXPANSION, Thermal
from station.metrology.uncertainty import Input

NOT_CORRECTED = "No temperature was given: not corrected to 20 °C."

THERMOMETER = """\
   ┌┐
   ││ °C
   ██
 ▒▒▒▒▒▒▒▒"""

_PLAUSIBLE = Limits(Temperature(0), Temperature(60))
_USUAL = Limits(Temperature(10), Temperature(30))
_UNMEASURED_ROOM_KELVIN = 2.0
_THERMOMETER_KELVIN = 0.5


class Temperatures(Parameters):
    """Name it first among a job's bases, and its settings come last in the form."""

    temperature: Temperature | None = None
    """The part's temperature in °C, to correct to 20 °C. Default: not corrected."""
    thermometer: str | None = None
    """Or the role of a thermometer to read the part's temperature from."""
    standard_temperature: Temperature | None = None
    """That of the instrument, or of its master or blocks. Default: the same as the part."""
    standard_thermometer: str | None = None
    """Or the role of a thermometer to read that from."""
    expansion: float = Field(STEEL_EXPANSION, ge=-10, le=300)
    """The part's coefficient of expansion in 1e-6/K: steel 11.5, aluminium about 23."""
    standard_expansion: float = Field(STEEL_EXPANSION, ge=-10, le=300)
    """That of the instrument, or of its master or blocks."""

    @model_validator(mode="after")
    def _are_consistent(self) -> Self:
        for prefix, typed, role in (
            ("", self.temperature, self.thermometer),
            ("standard_", self.standard_temperature, self.standard_thermometer),
        ):
            if typed is not None and role:
                raise InputError(f"give {prefix}temperature or {prefix}thermometer, not both")
            if typed is not None and typed not in _PLAUSIBLE:
                raise InputError(f"{prefix}temperature: {_implausible(typed)}")
        if (self.standard_temperature or self.standard_thermometer) and not self.corrects:
            raise InputError("the part's temperature is missing; give temperature or thermometer")
        for name in ("expansion", "standard_expansion"):
            if 0 < abs(getattr(self, name)) < 0.001:
                raise InputError(f"{name}: it is in 1e-6/K, so write 11.5 for steel")
        return self

    @property
    def corrects(self) -> bool:
        """Whether a temperature is typed or will be read."""
        return self.temperature is not None or bool(self.thermometer)


async def read_on_master(run: Run, job: Temperatures) -> Temperature | None:
    """Read the master's thermometer as a zeroing step, which a cell does when it masters."""
    role = job.standard_thermometer
    if not role:
        return None
    # The section ends the datum, so that the same thermometer can read the part.
    with run.section("master"):
        prompt = f"Read the temperature of the master with the {role}."
        shown = await run.zero(
            "temperature", role, prompt, closure=Temperature(1), sketch=THERMOMETER
        )
        found = Temperature(shown.base)
        if found not in _PLAUSIBLE:
            await run.redo(f"The temperature was refused: {_implausible(found)}.", "temperature")
    return found


async def take_temperatures(
    run: Run, job: Temperatures, on_master: Temperature | None = None
) -> Thermal:
    """Read the thermometers, if any, and put the conditions in the record.

    With no temperature there is no step, and what is returned corrects nothing.
    """
    expansions = {"part_expansion": job.expansion, "standard_expansion": job.standard_expansion}
    part = job.temperature or await _read(run, "temperature", job.thermometer, "part")
    if part is None:
        run.note(NOT_CORRECTED)
        return Thermal(**expansions)
    standard = (
        on_master
        or job.standard_temperature
        or await _read(
            run, "standard_temperature", job.standard_thermometer, "instrument or its master"
        )
    )
    run.report("temperature", part)
    if standard is not None:
        run.report("standard_temperature", standard)
    if run.complete:
        run.note(
            f"Corrected to 20 °C: the part at {part} ({job.expansion:g}e-6/K), the standard "
            f"{f'at {standard}' if standard else 'taken to be the same'} "
            f"({job.standard_expansion:g}e-6/K)."
        )
    return Thermal(float(part.base), float((standard or part).base), **expansions)


def thermal_inputs(
    job: Temperatures, thermal: Thermal, length: Length, *, difference: float = 0.5
) -> list[Input]:
    """List a budget's thermal lines; part and standard may differ by ± `difference` K unseen."""
    room = _THERMOMETER_KELVIN if job.corrects else _UNMEASURED_ROOM_KELVIN
    return thermal.inputs(length, room=room, difference=difference)


async def _read(run: Run, step: str, role: str | None, what: str) -> Temperature | None:
    if not role:
        return None
    prompt = f"Read the temperature of the {what} with the {role}."
    found = await run.measure(step, role, prompt, expect=_USUAL, sketch=THERMOMETER)
    if found not in _PLAUSIBLE:
        await run.redo(f"The temperature was refused: {_implausible(found)}.", step)
    return found


def _implausible(temperature: Temperature) -> str:
    return f"{temperature} is not between 0 and 60 °C, where a linear correction serves"
