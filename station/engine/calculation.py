"""Set-up arithmetic: typed parameters in, named figures out, and no record."""

import inspect
import typing
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from station.model.gauges import Gauge
from station.model.limits import Limits
from station.model.quantities import Quantity
from station.model.settings import Parameters

Figure = Quantity | Limits[Any] | float | str | bool | None | Sequence[Quantity] | list[str]
Figures = Mapping[str, Figure]


@dataclass(frozen=True)
class Calculation:
    """What `station calc NAME` runs."""

    name: str
    title: str
    parameters: type[Parameters]
    function: Callable[..., Figures]
    reads_register: bool = False

    def figures(self, job: Parameters, gauges: Callable[[], Sequence[Gauge]]) -> Figures:
        """Work it out. `gauges` is called only for a calculation that asks for the register."""
        return self.function(job, gauges()) if self.reads_register else self.function(job)


def calculation(name: str, title: str) -> Callable[[Callable[..., Figures]], Calculation]:
    """Declare `def calculate(job: MyParameters) -> Figures` as a calculation.

    A second argument, `gauges: Sequence[Gauge]`, is given the entries of the gauge register.
    """

    def declare(function: Callable[..., Figures]) -> Calculation:
        job, *more = inspect.signature(function).parameters
        return Calculation(name, title, typing.get_type_hints(function)[job], function, bool(more))

    return declare
