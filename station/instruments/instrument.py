"""An instrument in its role on a bench: events become quantities, or named errors."""

import asyncio
import time
from collections.abc import AsyncGenerator, Callable
from concurrent.futures import Executor
from dataclasses import dataclass
from decimal import Decimal
from typing import TypeVar

from station.instruments.events import Event, printable
from station.instruments.port import QUIET_SECONDS, Exchange, Port
from station.instruments.settings import InstrumentEntry
from station.model.errors import InstrumentError
from station.model.quantities import Quantity, quantity

T = TypeVar("T")

_LIVE_INTERVAL_SECONDS = 0.15
_RETRY_SECONDS = 0.5


@dataclass(frozen=True, slots=True)
class Measurement:
    """A value from an instrument."""

    quantity: Quantity
    raw: str
    unit_assumed: bool
    """Whether the unit is the bench file's word, not the frame's."""
    pressed: bool = False
    """Whether the operator sent it with the gauge's button."""


class Instrument:
    """Blocking methods run on the port's own thread; `call` takes them there."""

    def __init__(self, role: str, entry: InstrumentEntry, port: Port, thread: Executor) -> None:
        self.role = role
        self.entry = entry
        self.port = port
        self.state = "not opened"
        self._thread = thread
        self._unit = entry.settings.unit or "mm"
        self._decimals = entry.settings.decimals
        self._channel = entry.driver.channel_name()
        request = entry.driver.request()
        self.acquire = entry.settings.acquire or ("push" if request is None else "poll")
        self.exchange = Exchange(
            entry.driver,
            request if self.acquire == "poll" else None,
            entry.settings.timeout,
            self.answers,
        )

    async def call(self, work: Callable[[], T]) -> T:
        """Run blocking work on the port's thread, after what is already waiting there."""
        return await asyncio.wrap_future(self._thread.submit(work))

    def answers(self, event: Event) -> bool:
        """Tell whether an event is this instrument's value or error."""
        mine = event.channel is None or self._channel is None or event.channel == self._channel
        return mine and event.kind in ("reading", "error")

    def next_event(self) -> Event:
        """Get one fresh answer, as the driver decoded it."""
        return next(filter(self.answers, self.port.ask(self.exchange)))

    def read(self) -> Measurement:
        """Get one fresh value."""
        try:
            measurement = self.measurement(self.next_event())
        except InstrumentError as error:
            self.state = "disconnected" if error.code == "disconnected" else "no value"
            raise
        self.state = "ready"
        return measurement

    def measurement(self, event: Event, *, pressed: bool = False) -> Measurement:
        """Turn an answer into a value, unless it is an error or not what the bench file expects."""
        raw = printable(event.raw)
        if event.value is None:
            raise InstrumentError(
                event.code or "error",
                f"the gauge reports error {event.code}: {event.message} ('{raw}')",
            )
        wanted = self.entry.settings.mode
        if (event.mode or wanted) != wanted:
            raise InstrumentError(
                "mode", f"the gauge shows its {event.mode} value; switch it to {wanted}"
            )
        if event.unit is None and self._decimals not in (None, _decimals(event.value)):
            raise InstrumentError(
                "unit",
                f"the gauge now sends {_decimals(event.value)} decimals instead of "
                f"{self._decimals} ('{raw}'). Was its inch/mm button pressed?",
            )
        return Measurement(
            quantity(event.value, event.unit or self._unit), raw, event.unit is None, pressed
        )

    def accept(self, measurement: Measurement) -> None:
        """Note a reading that was used: later ones must come with as many decimals."""
        if measurement.unit_assumed:
            self._decimals = _decimals(measurement.quantity.value)

    def assume_unit(self, unit: str) -> None:
        """Take the operator's word for the unit that the gauge shows now."""
        self._unit, self._decimals = unit, None

    async def watch(self) -> AsyncGenerator[Measurement | InstrumentError]:
        """Follow the live value and the gauge's button. Nothing sent before now counts."""
        work = self._begin_watch
        while True:
            try:
                measurement = await self.call(work)
            except InstrumentError as error:
                if error.code == "disconnected":
                    self.state = "disconnected"
                yield error
                await asyncio.sleep(_RETRY_SECONDS if error.code == "disconnected" else 0)
            else:
                self.state = "ready"
                if measurement is not None:
                    yield measurement
            work = self._watch_once

    def _begin_watch(self) -> Measurement | None:
        self.port.drain()
        return self.read() if self.acquire == "poll" else None

    def _watch_once(self) -> Measurement | None:
        if self.acquire == "poll" and not self.port.in_step:
            return self.read()
        answers = self._hear(_LIVE_INTERVAL_SECONDS)
        if self.acquire == "poll":
            answers += filter(self.answers, self.port.drain())
            if not answers:
                return self.read()
            # A gauge that keeps sending is in continuous mode, and nobody pressed anything.
            more = self._hear(2.5 * QUIET_SECONDS)
            return self.measurement((answers + more)[-1], pressed=len(answers + more) == 1)
        return self.measurement(answers[-1], pressed=self.acquire == "push") if answers else None

    def _hear(self, seconds: float) -> list[Event]:
        deadline = time.monotonic() + seconds
        while (remaining := deadline - time.monotonic()) > 0:
            if answers := list(
                filter(self.answers, self.port.listen(remaining, self.entry.driver))
            ):
                return answers
        return []


def _decimals(value: Decimal) -> int:
    return -int(value.as_tuple().exponent)
