"""A bench: the instruments by role, and the broker that its records go to."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, Literal

from pydantic import Field, field_validator

from station.engine.broker_settings import BrokerSettings, check_topic_text
from station.engine.plan import Plan
from station.engine.shop import Shop
from station.files.text import read_toml
from station.instruments.settings import InstrumentEntry, read_entry
from station.model.errors import InputError, Problems, located, unknown
from station.model.quantities import Length
from station.model.records import UNNAMED_STATION
from station.model.settings import Parameters, validate


class _BenchFile(Parameters):
    id: str = Field(min_length=1, max_length=100)
    """Name the station, like id = "bench-1"."""
    mqtt: dict[str, Any] | None = None
    instruments: dict[str, dict[str, Any]] = Field(default_factory=dict)
    sets: dict[Literal["wires", "balls", "pins"], tuple[Length, ...]] = Field(default_factory=dict)

    @field_validator("id")
    @classmethod
    def _fits_a_topic(cls, text: str) -> str:
        return check_topic_text(text, forbidden="/+#")


@dataclass(frozen=True)
class Bench:
    """Without a file, a bench has no broker and every value is typed."""

    id: str = UNNAMED_STATION
    broker: BrokerSettings | None = None
    instruments: Mapping[str, InstrumentEntry] = field(default_factory=dict)
    path: Path | None = None
    sets: Mapping[str, tuple[Length, ...]] = field(default_factory=dict)

    def equip(self, plan: Plan) -> Plan:
        """Let a plan's procedures know what this bench has."""
        roles = tuple(self.instruments) if self.path or self.instruments else None
        cabled = tuple(role for role, entry in self.instruments.items() if not entry.driver.typed)
        return replace(plan, shop=Shop(roles, cabled, self.sets))

    def has_roles(self, roles: Iterable[str]) -> bool:
        """Tell whether there is an instrument, if only a typed one, for each role."""
        return self.path is None or all(role in self.instruments for role in roles)

    def require_roles(self, roles: Iterable[str], *, unattended: bool) -> None:
        """Refuse a plan that asks for an instrument which this bench does not have."""
        for role in dict.fromkeys(roles):
            entry = self.instruments.get(role)
            if not self.has_roles([role]):
                error = unknown("role", role, self.instruments)
                raise InputError(f"{self.path}: {error} Add [instruments.{role}] with its driver.")
            if unattended and (entry is None or entry.driver.typed):
                raise InputError(
                    f"the {role} is read by typing, and this run has no operator; give "
                    "--bench with "
                    "a gauge on a port, give --readings, or run it in a terminal without --headless"
                )


def load_bench(path: Path | None) -> Bench:
    """Read a bench file; every wrong entry is reported at once."""
    if path is None:
        return Bench()
    content = read_toml(path)
    broker, instruments = None, {}
    with located(path), Problems() as problems:
        file = validate(_BenchFile, content)
        if file.mqtt is not None:
            with problems.at("mqtt"):
                broker = validate(BrokerSettings, file.mqtt).beside(path.parent)
        for role, entry in file.instruments.items():
            with problems.at(f"instruments.{role}"):
                instruments[role] = read_entry(entry)
    return Bench(
        file.id, broker, instruments, path, {str(name): sizes for name, sizes in file.sets.items()}
    )
