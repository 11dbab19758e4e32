"""Does steps with the instruments of a bench."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import aclosing

from station.engine.steps import DONE, Answered, Measured, Missing, Outcome, Scanned, Step
from station.instruments.instrument import Instrument, Measurement
from station.instruments.sampling import sample_together
from station.model.entries import InstrumentUsed
from station.model.errors import InstrumentError
from station.model.quantities import Length

_OTHER_UNIT = {"mm": "in", "in": "mm"}


def check_suits(step: Step, measurement: Measurement) -> None:
    """Refuse a gauge's value that would be judged in the wrong unit."""
    shown = measurement.quantity
    if not isinstance(shown, step.quantity):
        raise InstrumentError(
            "dimension",
            f"the gauge sends {shown}, but this step needs a value of {step.quantity.dimension}",
        )
    if measurement.unit_assumed and shown.unit in _OTHER_UNIT and not step.plausible(shown):
        other = Length(shown.value, _OTHER_UNIT[shown.unit])
        if step.expect is not None and step.expect.two_sided and step.plausible(other):
            raise InstrumentError(
                "unit",
                f"{shown} is far out, but {other} would fit. Was the gauge's inch/mm "
                "button pressed?",
            )


def from_gauge(step: Step, instrument: Instrument, measurement: Measurement) -> Measured:
    """Take a gauge's value as a step's outcome."""
    check_suits(step, measurement)
    if step.plausible(measurement.quantity):
        instrument.accept(measurement)
    return Measured(measurement.quantity, measurement.raw, "gauge", _used(instrument))


async def scan_gauges(
    step: Step,
    instruments: Sequence[Instrument],
    show: Callable[[int, Measurement], None] | None = None,
) -> Scanned:
    """Sample until the step has its points. Any fault spoils the whole scan."""
    from station.model.scans import Scan

    rows: list[list[float]] = []
    async with aclosing(sample_together(instruments)) as samples:
        async for seconds, values in samples:
            rows.append([seconds, *(float(value.quantity.base) for value in values)])
            for instrument, value in zip(instruments, values, strict=True):
                instrument.accept(value)
            if show is not None:
                show(len(rows), values[0])
            if len(rows) >= step.points:
                break
    return Scanned(Scan(step.roles, rows), "gauge", tuple(map(_used, instruments)))


class Unattended:
    """Polls the instruments with nobody at the bench. The first fault ends the run."""

    def __init__(self, instruments: Mapping[str, Instrument]) -> None:
        self._instruments = instruments

    async def perform(self, step: Step) -> Outcome:
        """Do one step."""
        if step.kind == "instruct":
            return Answered(DONE, "unattended")
        if not step.roles or any(role not in self._instruments for role in step.roles):
            return Missing("this step needs an operator", ends_run=True)
        instruments = [self._instruments[role] for role in step.roles]
        try:
            if step.kind == "scan":
                return await scan_gauges(step, instruments)
            return from_gauge(step, instruments[0], await instruments[0].call(instruments[0].read))
        except InstrumentError as error:
            return Missing(f"{', '.join(step.roles)}: {error}", ends_run=True)


def _used(instrument: Instrument) -> InstrumentUsed:
    settings = instrument.entry.settings
    return InstrumentUsed(instrument.role, settings.driver, settings.port)
