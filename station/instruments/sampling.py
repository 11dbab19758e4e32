"""Samples several instruments together: ports side by side, shared replies asked for once."""

import asyncio
import dataclasses
from collections.abc import Sequence
from functools import partial

from station.instruments.events import Event
from station.instruments.exchanges import Answer
from station.instruments.instrument import Instrument
from station.instruments.measurement import Measurement
from station.model.errors import InstrumentError

Sample = tuple[Measurement, ...]
"""One value of each instrument, each with its own time."""


async def sample_together(instruments: Sequence[Instrument]) -> list[Sample]:
    """Read each instrument once. That gives one sample, or many if the reply is a whole block."""
    sharing: dict[object, list[Instrument]] = {}
    for one in instruments:
        key = one.port, one.exchange.request, one.controls.opening
        sharing.setdefault(key, []).append(one)
    *others, last = (group[0].start(partial(_read_group, group)) for group in sharing.values())
    # Waking the event loop for each port would cost more than reading it.
    await asyncio.wrap_future(last)
    values = last.result()
    for future in reversed(others):
        values |= future.result() if future.done() else await asyncio.wrap_future(future)
    if len({len(series) for series in values.values()}) > 1:
        raise InstrumentError("several", "the channels sent different numbers of values")
    return list(zip(*(values[one] for one in instruments), strict=True))


def _read_group(group: list[Instrument]) -> dict[Instrument, list[Measurement]]:
    def answers(event: Event) -> bool:
        return any(one.answers(event) for one in group)

    def is_complete(events: list[Event]) -> bool:
        return all(any(map(one.answers, events)) for one in group)

    first = group[0]
    if len(group) == 1:
        return {first: _spread(first, first.ask())}
    exchange = dataclasses.replace(first.exchange, answers=answers, is_complete=is_complete)
    events, asked, came = first.ask(exchange)
    values = {}
    for one in group:
        frame = next(filter(one.answers, reversed(events))).raw
        # Each role's driver decodes the frame itself, since it may have a gain of its own.
        decoded = [e for e in events if e.raw is frame] if one is first else _decoded(one, frame)
        one.state = "ready"
        values[one] = _spread(one, Answer(list(filter(one.answers, decoded)), asked, came))
    return values


def _spread(instrument: Instrument, answer: Answer) -> list[Measurement]:
    """The values of a block are taken to lie evenly between the request and the reply."""
    events = [event for event in answer.events if event.raw is answer.events[-1].raw]
    step = (answer.came - answer.asked) / (len(events) + 1)
    return [
        instrument.measurement(event, answer.asked + step * number)
        for number, event in enumerate(events, start=1)
    ]


def _decoded(instrument: Instrument, frame: bytes) -> list[Event]:
    events = instrument.entry.driver.decode(frame)
    for event in events:
        event.raw = frame
    if not any(map(instrument.answers, events)):
        raise InstrumentError("malformed", f"the {instrument.role} cannot read the shared reply")
    return events
