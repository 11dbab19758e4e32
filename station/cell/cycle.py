"""Does one part's steps: zeroing from the mastering, readings from the gauges."""

from collections import deque
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from station.cell.mastering import as_quantity
from station.cell.part_type import PartType
from station.cell.stages import Stage, track
from station.cell.state import Mastering
from station.engine.gauging import Unattended, from_gauge
from station.engine.steps import Measured, Missing, Outcome, Step
from station.instruments.events import Event
from station.instruments.instrument import Instrument
from station.instruments.measurement import Measurement
from station.instruments.sampling import sample_together
from station.model.errors import InstrumentError


@dataclass
class Cycle:
    """The operator of one part."""

    part_type: PartType
    gauges: Mapping[str, Instrument]
    setting: Mastering
    pushed: deque[Event] = field(default_factory=deque)
    """What the first role's gauge has sent by itself, starting this cycle."""
    on_stage: Callable[[Stage], None] | None = None
    """If given, the part is followed down to its size before it is read."""
    _fresh: dict[str, Measurement] | None = None

    async def perform(self, step: Step) -> Outcome:
        """Do one step. The first fault leaves the part not measured."""
        if step.kind == "zero":
            reading = self.setting.readings[step.name]
            return Measured(as_quantity(reading), reading.raw, "mastering")
        if step.kind == "measure":
            try:
                return await self._measure(step, self.gauges[step.roles[0]])
            except InstrumentError as error:
                return Missing(f"{step.roles[0]}: {error}", ends_run=True)
        return await Unattended(self.gauges).perform(step)

    async def _measure(self, step: Step, gauge: Instrument) -> Measured:
        stages = self.part_type.settings.stages
        if self.on_stage and stages and gauge.role == stages.role:
            announce, self.on_stage = self.on_stage, None
            await track(stages, gauge, step, announce)
            self._fresh = {}
        if self.pushed and gauge.role == self.part_type.roles[0]:
            return from_gauge(step, gauge, gauge.measurement(self.pushed.popleft(), 0))
        if self._fresh is None:
            self._fresh = await self._read_all()
        fresh = self._fresh.pop(gauge.role, None)
        return from_gauge(step, gauge, fresh or await gauge.call(gauge.take_anew))

    async def _read_all(self) -> dict[str, Measurement]:
        """Nothing moves between a cell's steps, so its probes are read in one go."""
        gauges = [self.gauges[role] for role in self.part_type.roles]
        plain = [gauge for gauge in gauges if gauge.is_plain]
        if len(plain) < 2 or self.on_stage:
            return {}
        sample = await sample_together(plain)
        if any(one.block for one in sample):
            raise InstrumentError("several", "one reply holds several values for a channel")
        return {gauge.role: value for gauge, value in zip(plain, sample, strict=True)}
