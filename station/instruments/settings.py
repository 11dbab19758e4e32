"""An instrument's entry in a bench file."""

import dataclasses
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal

from pydantic import Field, field_validator

from station.instruments.driver import Driver, LineSettings
from station.instruments.events import Mode
from station.model.errors import InputError
from station.model.settings import Parameters, validate
from station.model.units import unit_named
from station.plugins import load_plugin


class InstrumentSettings(Parameters):
    """The settings that every instrument has; the rest of an entry goes to its driver."""

    driver: str
    """The wire protocol, such as mitutoyo-01a."""
    port: str | None = None
    """A device such as COM3 or /dev/ttyUSB0, or a URL such as socket://host:port."""
    unit: str | None = None
    """The unit that the gauge shows, for frames that name none. Default: mm."""
    decimals: int | None = Field(None, ge=0, le=9)
    """How many decimals such frames have in that unit. Default: as many as the first reading."""
    timeout: float = Field(1.0, gt=0, le=600)
    """Seconds to wait for a reply."""
    acquire: Literal["poll", "push", "stream"] | None = None
    """Ask for values, wait for the gauge's button, or pick from its continuous output."""
    mode: Mode = "current"
    """The kind of value that the gauge must be showing."""
    baud: int | None = Field(None, ge=50, le=4_000_000)
    """Overrides the driver's baud rate."""
    framing: str | None = Field(None, pattern="^[78][NEO][12]$")
    """Overrides the driver's data bits, parity and stop bits, like 7E2."""
    dtr: bool | None = None
    """Overrides the state of the DTR line."""
    rts: bool | None = None
    """Overrides the state of the RTS line."""

    @field_validator("unit")
    @classmethod
    def _known_unit(cls, spelling: str | None) -> str | None:
        return spelling and unit_named(spelling).name


@dataclass(frozen=True)
class InstrumentEntry:
    """A checked entry: the common settings, and the driver with its options."""

    settings: InstrumentSettings
    driver: Driver

    @property
    def line(self) -> LineSettings:
        """The driver's line settings with the entry's overrides."""
        overrides = self.settings.model_dump(
            include={"baud", "framing", "dtr", "rts"}, exclude_none=True
        )
        return dataclasses.replace(self.driver.line_settings(), **overrides)


def read_entry(given: Mapping[str, Any], *, needs_port: bool = True) -> InstrumentEntry:
    """Check an entry of a bench file, or the same names given by `--set`."""
    common = tuple(InstrumentSettings.model_fields)
    if "driver" not in given:
        validate(InstrumentSettings, {})
    driver_class: type[Driver] = load_plugin("driver", str(given["driver"]))
    options = {name: value for name, value in given.items() if name not in common}
    driver = validate(driver_class, options, also_known=common)
    settings = validate(InstrumentSettings, {name: given[name] for name in common if name in given})
    if needs_port and not settings.port and not driver.typed:
        raise InputError('\'port\' is missing; add port = "COM3" or port = "/dev/ttyUSB0"')
    if settings.acquire == "poll" and driver.request() is None:
        raise InputError(f'{settings.driver} cannot be polled; set acquire = "push" or "stream"')
    return InstrumentEntry(settings, driver)
