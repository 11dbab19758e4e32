"""What a procedure may know of the bench that it runs on. It is journalled at its first use."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from station.model.quantities import Length


@dataclass(frozen=True)
class Shop:
    """The default is a bench without a file, where anything can be typed."""

    roles: tuple[str, ...] | None = None
    cabled: tuple[str, ...] = ()
    """The roles that have a port, and so can scan."""
    sets: Mapping[str, tuple[Length, ...]] = field(default_factory=dict)
    """The certified sizes of its wires, balls or pins."""
