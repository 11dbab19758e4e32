"""A size that the drawing marks as a radius."""

import re
from typing import Self

from station.model.errors import OtherKindError
from station.model.quantities import Length
from station.standards.callout import tidy
from station.standards.sizes import Size


class Radius(Size):
    """It must begin with R, so that a diameter is never taken for it."""

    @classmethod
    def parse(cls, text: str) -> Self:
        """Read `R8 ±0.02`, or any other size after an R."""
        radius = super().parse(text) if re.match("S?R ?[0-9.]", tidy(text)) else None
        if radius is None or not isinstance(radius.limits.middle, Length):
            raise OtherKindError(f"'{text}' is not a radius; write it like R8 ±0.02")
        return radius

    def __str__(self) -> str:
        return (
            self.designation if self.designation.startswith(("R", "SR")) else f"R{self.designation}"
        )
