"""A demo in several acts, played at one station with one gauge register."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from simulators.demos.bench import DemoBench, Hookup


@dataclass(frozen=True)
class Act:
    """Some parts inspected by one plan. A check among them gets its certificate."""

    narration: str
    bench: DemoBench[Any]
    part_ids: Sequence[str]
    on_screen: bool = False
    """Whether a user at a terminal does this act."""


class Story:
    """Base class of such demos. At the end, each gauge that has failed is traced to its parts."""

    acts: Sequence[Act] = ()
    register: str
    """The laboratory's list of gauges, as CSV."""
    laboratory: Mapping[str, str]
    """The settings of its certificates."""
    operator: str
    authoriser: str

    def __init__(self, hookups: Mapping[str, Hookup], acts: Sequence[Act]) -> None:
        self.hookups, self.acts = hookups, acts
        for act in acts:
            act.bench.hookups = hookups
        # The station is set up as for the first act.
        first = acts[0].bench
        self.plan, self.parts, self.sets = first.plan, first.parts, first.sets
