"""What all virtual instruments share: a sensor with noise and resolution, and faults on cue."""

import random
import re
from collections.abc import Callable
from decimal import Decimal
from typing import ClassVar, Literal, get_args

from pydantic import BaseModel, ConfigDict, Field, field_validator

from simulators.serving import Server, serve

Fault = Literal["split", "late", "garbled", "unsolicited", "error", "silence", "unplug", "parity"]


class Settings(BaseModel):
    """What `station simulate --set` can change."""

    model_config = ConfigDict(extra="forbid", use_attribute_docstrings=True, allow_inf_nan=False)

    size: float = Field(default=24.993, ge=-999, le=999)
    """The true size under the gauge, in mm; degrees for an angle readout."""
    noise: float = Field(default=0, ge=0, le=1)
    """The standard deviation of a reading."""
    resolution: Decimal = Field(default=Decimal("0.001"), ge=Decimal("0.00001"), le=Decimal("0.1"))
    """The step of the display."""
    unit: Literal["mm", "in", "deg", "dms"] = "mm"
    """What the display is switched to."""
    seed: int = 0
    """Seeds the noise."""
    delay: float = Field(default=0, ge=0)
    """Seconds that each answer takes."""
    push: float = Field(default=0, ge=0)
    """Seconds between values that are sent unasked; 0 for none."""
    fault: str = ""
    """A fault for every request, or for some, like 2:late,5:error."""
    late: float = Field(default=1.5, ge=0)
    """Seconds that a late answer takes, and that a pulled cable stays out."""

    @field_validator("fault")
    @classmethod
    def _known_faults(cls, text: str) -> str:
        if text and not all(
            re.fullmatch(rf"([0-9]+:)?({'|'.join(get_args(Fault))})", one)
            for one in text.split(",")
        ):
            raise ValueError(
                f"write it like 2:late,5:error; the faults are {', '.join(get_args(Fault))}"
            )
        return text


class VirtualGauge:
    """A gauge that measures whatever `touching` returns. Subclasses give the protocol."""

    settings_type: ClassVar[type[Settings]] = Settings
    request: ClassVar[re.Pattern[bytes] | None] = None
    """Matches one whole request; None for a gauge that only pushes."""

    def __init__(self, settings: Settings | None = None) -> None:
        self.settings = settings or self.settings_type()
        self.touching: Callable[[], float] = lambda: self.settings.size
        self.requests = 0
        self._random = random.Random(self.settings.seed)  # noqa: S311

    def serve(self, *, tcp_port: int | None = None, link: str | None = None) -> Server:
        """Answer on a pseudo-terminal, or on loopback TCP if a port is given or there is no pty."""
        return serve(self, tcp_port, link)

    def sense(self) -> Decimal:
        """Measure once, as the display would show it."""
        sensed = self.touching() + self._random.gauss(0, self.settings.noise)
        step = self.settings.resolution
        if self.settings.unit == "in":
            sensed, step = sensed / 25.4, Decimal("0.00005")
        return round(Decimal(repr(sensed)) / step) * step

    def next_fault(self) -> str | None:
        """Count a request, and return the fault that is cued for it."""
        self.requests += 1
        for cue in filter(None, self.settings.fault.split(",")):
            number, _, fault = cue.rpartition(":")
            if not number or int(number) == self.requests:
                return fault
        return None

    def answer(self, request: re.Match[bytes]) -> bytes:
        """Reply to one request."""
        return self.frame(self.sense())

    def frame(self, value: Decimal) -> bytes:
        """Write a value as the gauge sends it."""
        raise NotImplementedError

    def error_frame(self) -> bytes:
        """Write the gauge's way of saying that it has no value."""
        raise NotImplementedError
