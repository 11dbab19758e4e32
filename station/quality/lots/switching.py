"""The switching rules: how the lots so far decide how hard the next one is looked at."""

from typing import Literal, Self

from msgspec import Struct
from msgspec.structs import replace

from station.quality.lots.plans import Severity

State = Literal["normal", "tightened", "discontinued"]

_LOTS = 5


class Switching(Struct, frozen=True):
    """The state of one part number from one supplier."""

    state: State = "normal"
    accepted: int = 0
    """Lots accepted in a row in this state."""
    rejected: int = 0
    """Rejections that count: of the last four lots if normal, else all since it was tightened."""

    def after(self, severity: Severity, *, accepted: bool) -> Self:
        """Take one more lot into account, which was sampled with this severity."""
        if self.state == "discontinued" or (accepted and severity != self.state):
            # A lot that was begun before the switch may harm the supplier, but not help.
            return self
        fresh = type(self)
        if accepted:
            count = self.accepted + 1
            if self.state == "tightened":
                return fresh() if count == _LOTS else replace(self, accepted=count)
            return fresh("normal", count, self.rejected if count < _LOTS - 1 else 0)
        if self.state == "normal":
            return fresh("tightened") if self.rejected else fresh("normal", 0, 1)
        count = self.rejected + 1
        return fresh("discontinued" if count == _LOTS else "tightened", 0, count)

    def __str__(self) -> str:
        if self.state == "discontinued":
            return f"discontinued, after {_LOTS} lots were rejected under tightened inspection"
        if self.state == "tightened":
            return (
                f"tightened; normal after {_LOTS - self.accepted} more accepted in a row, "
                f"discontinued after {_LOTS - self.rejected} more rejected"
            )
        if self.rejected:
            return f"normal; tightened if any of the next {_LOTS - 1 - self.accepted} is rejected"
        return "normal"
