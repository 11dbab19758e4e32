"""What a demo is: virtual parts, virtual gauges, and hands that put the one under the other."""

import itertools
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from random import Random
from typing import ClassVar, Generic, TypeVar

from simulators.gauge import VirtualGauge

Part = TypeVar("Part")

_STEP = re.compile(r"(?P<name>.*?)(?:\[(?P<index>[0-9]+)\])?(?: \(again [0-9]+\))?")


@dataclass(frozen=True)
class Hookup:
    """A virtual gauge and its entry in a bench file, but for the port. Roles may share a gauge."""

    gauge: VirtualGauge
    entry: Mapping[str, object]
    channel: str | None = None

    def hold(self, touching: Callable[[], float]) -> None:
        """Put something under this role's sensor."""
        if self.channel is None:
            self.gauge.touching = touching
        else:
            self.gauge.channels[self.channel] = touching


@dataclass(frozen=True)
class Task:
    """A step as the hands see it: `journal.size[2]` has that name without the index, and 2."""

    name: str
    index: int
    role: str = ""

    @classmethod
    def of(cls, step: str, role: str = "") -> "Task":
        """Take a step's name apart."""
        match = _STEP.fullmatch(step)
        return cls(match["name"], int(match["index"] or 1), role) if match else cls(step, 1, role)

    @property
    def last(self) -> str:
        """The name without its inspection and sections."""
        return self.name.rpartition(".")[2]


class DemoBench(Generic[Part]):
    """Base class of demos. Lengths are in mm and angles in degrees."""

    plan: ClassVar[str | Mapping[str, object]]
    """The name of a file in `configs/plans`, or the content of a plan."""
    sets: ClassVar[Mapping[str, Sequence[float]]] = {}
    """The bench's wires, balls and pins."""
    parts: Sequence[Part]
    """What the demo inspects: a good part first."""

    def __init__(self) -> None:
        self.hookups = self.hook_up()

    def hook_up(self) -> Mapping[str, Hookup]:
        """Build a gauge for each role."""
        raise NotImplementedError

    def random_part(self, random: Random, *, good: bool) -> Part:
        """Make a part that is clearly within the plan's limits, or clearly outside one of them."""
        raise NotImplementedError

    def feature(self, part: Part, task: Task) -> float:
        """Return the true value that the gauge meets in a step."""
        raise NotImplementedError

    def trace(self, part: Part, task: Task) -> Iterable[float]:
        """Return the true values that a role meets in a scan, sample by sample."""
        raise NotImplementedError

    def answer(self, part: Part, task: Task) -> str:
        """Try the part as a question asks, and give one of its options."""
        raise NotImplementedError

    def present(self, part: Part, step: str, role: str, *, scanning: bool = False) -> None:
        """Hold the feature that a step names to a role's gauge."""
        task = Task.of(step, role)
        values = list(self.trace(part, task)) if scanning else [self.feature(part, task)]
        self.hookups[role].hold(itertools.chain(values, itertools.repeat(values[-1])).__next__)

    def reply(self, part: Part, step: str) -> str:
        """Answer the question of a step."""
        return self.answer(part, Task.of(step))


def made_to(zones: Sequence[tuple[float, float]], random: Random, *, good: bool) -> list[float]:
    """Machine a size well inside each zone; for a bad part, one of them lands well outside."""
    shares = [random.uniform(-0.6, 0.6) for _ in zones]
    if not good:
        shares[random.randrange(len(zones))] = random.choice((-1, 1)) * random.uniform(1.4, 3)
    return [
        (lower + upper + share * (upper - lower)) / 2
        for (lower, upper), share in zip(zones, shares, strict=True)
    ]
