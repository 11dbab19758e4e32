"""Samples several instruments together: ports side by side, shared replies asked for once."""

import asyncio
import dataclasses
from collections.abc import Sequence
from functools import partial

from station.instruments.events import Event
from station.instruments.instrument import Instrument
from station.instruments.measurement import Measurement
from station.model.errors import InstrumentError

Sample = tuple[Measurement, ...]
"""One value of each instrument, each with its own time."""


async def sample_together(instruments: Sequence[Instrument]) -> list[Sample]:
    """Read each instrument once. That gives one sample, or many if the reply is a whole block."""
    sharing: dict[object, list[Instrument]] = {}
    for one in instruments:
        key = one.port, one.exchange.request, tuple(one.entry.driver.opening())
        sharing.setdefault(key, []).append(one)
    work = (group[0].call(partial(_read_group, group)) for group in sharing.values())
    values: dict[Instrument, list[Measurement]] = {}
    for outcome in await asyncio.gather(*work, return_exceptions=True):
        if isinstance(outcome, BaseException):
            raise outcome
        values |= outcome
    if len({len(series) for series in values.values()}) > 1:
        raise InstrumentError("several", "the channels sent different numbers of values")
    return list(zip(*(values[one] for one in instruments), strict=True))


def _read_group(group: list[Instrument]) -> dict[Instrument, list[Measurement]]:
    def answers(event: Event) -> bool:
        return any(one.answers(event) for one in group)

    def is_complete(events: list[Event]) -> bool:
        return all(any(map(one.answers, events)) for one in group)

    first = group[0]
    exchange = dataclasses.replace(first.exchange, answers=answers, is_complete=is_complete)
    events, asked, came = first.ask(exchange)
    values = {}
    for one in group:
        frame = next(filter(one.answers, reversed(events))).raw
        # Each role's driver decodes the frame itself, since it may have a gain of its own.
        decoded = [e for e in events if e.raw is frame] if one is first else _decoded(one, frame)
        own = list(filter(one.answers, decoded))
        step = (came - asked) / (len(own) + 1)
        values[one] = [one.measurement(e, asked + step * at) for at, e in enumerate(own, start=1)]
        one.state = "ready"
    return values


def _decoded(instrument: Instrument, frame: bytes) -> list[Event]:
    events = instrument.entry.driver.decode(frame)
    for event in events:
        event.raw = frame
    if not any(map(instrument.answers, events)):
        raise InstrumentError("malformed", f"the {instrument.role} cannot read the shared reply")
    return events
