"""Which faults strike when. The same seed gives the same schedule."""

import random
from typing import NamedTuple

KINDS = (
    "cell killed",
    "broker killed",
    "collector killed",
    "broker frozen",
    "gauge unplugged",
    "cell's disk full",
    "collector's disk full",
    "commands repeated",
)
_OF_THE_BROKER = {"broker killed", "broker frozen"}
_MOST_AT_ONCE = 4


class Fault(NamedTuple):
    """Its times are seconds from the start of its volley."""

    kind: str
    begins: float
    ends: float
    room_bytes: int
    """What a full disk still takes."""


def schedule(count, seed):
    """Deal faults into volleys. Every eight in a row, from the first, hold each kind once."""
    chance, volleys, deck, size = random.Random(f"faults {seed}"), [], [], 0
    for _ in range(count):
        deck = deck or chance.sample(KINDS, len(KINDS))
        fault = _draw(deck.pop(), chance)
        if not volleys or len(volleys[-1]) == size or _clashes(fault, volleys[-1]):
            volleys.append([])
            size = chance.randint(1, _MOST_AT_ONCE)
        volleys[-1].append(fault)
    return volleys


def overlapping(volley):
    """Count the faults that are in force together with another."""
    return sum(
        any(
            one is not other and one.begins < other.ends and other.begins < one.ends
            for other in volley
        )
        for one in volley
    )


def strike(volley, plant, line):
    """Begin and end each fault of a volley at its time."""
    events = []
    for fault in volley:
        begin, end = _actions(fault, plant, line)
        events += [(fault.begins, begin), (fault.ends, end)]
    clock = 0
    for moment, act in sorted(events, key=lambda event: event[0]):
        plant.wait(seconds=moment - clock)
        clock = moment
        act()


def _draw(kind, chance):
    begins, lasts = chance.uniform(0.05, 0.7), chance.uniform(0.05, 1)
    if chance.random() < (0.3 if kind == "broker frozen" else 0.05):
        # Longer than the 3 s after which the station gives a connection up.
        lasts += 3.5
    return Fault(kind, begins, begins + lasts, chance.choice([0, 0, chance.randrange(1, 50_000)]))


def _clashes(fault, volley):
    """What is dead cannot be killed or frozen, and such a fault would count for nothing."""
    rivals = _OF_THE_BROKER if fault.kind in _OF_THE_BROKER else {fault.kind}
    return any(other.kind in rivals for other in volley)


def _actions(fault, plant, line):
    cell, broker, collector = plant.cell, plant.broker, plant.collector

    def stutter():
        line.stuttering = True
        line.retain_a_command()

    return {
        "cell killed": (cell.kill, cell.start),
        "broker killed": (broker.kill, broker.start),
        "collector killed": (collector.kill, collector.start),
        "broker frozen": (broker.freeze, broker.thaw),
        "gauge unplugged": (plant.gauge.unplug, plant.gauge.plug),
        "cell's disk full": (lambda: cell.fill_disk(fault.room_bytes), cell.free_disk),
        "collector's disk full": (
            lambda: collector.fill_disk(fault.room_bytes),
            collector.free_disk,
        ),
        "commands repeated": (stutter, lambda: setattr(line, "stuttering", False)),
    }[fault.kind]
