"""Set-up arithmetic: typed parameters in, named figures out, and no record."""

import inspect
import typing
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, TypeVar

from station.model.limits import Limits
from station.model.quantities import Quantity
from station.model.settings import Parameters

P = TypeVar("P", bound=Parameters)

Figure = Quantity | Limits[Any] | float | str | bool | None | list[Quantity] | list[str]
Figures = Mapping[str, Figure]


@dataclass(frozen=True)
class Calculation:
    """What `station calc NAME` runs."""

    name: str
    title: str
    parameters: type[Parameters]
    function: Callable[[Any], Figures]


def calculation(name: str, title: str) -> Callable[[Callable[[P], Figures]], Calculation]:
    """Declare `def calculate(job: MyParameters) -> Figures` as a calculation."""

    def declare(function: Callable[[P], Figures]) -> Calculation:
        (argument,) = inspect.signature(function).parameters
        return Calculation(name, title, typing.get_type_hints(function)[argument], function)

    return declare
