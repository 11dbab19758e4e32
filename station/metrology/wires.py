"""Pitch diameter from wires laid on a thread or balls set inside it."""

import math
from typing import Protocol

from station.model.errors import InputError
from station.model.limits import Limits
from station.model.quantities import Angle, Length

_CONVERGED_RADIANS = 1e-13
_MOST_ITERATIONS = 200


class ThreadForm(Protocol):
    """The geometry that the formulas need; `station.standards.Thread` has it."""

    @property
    def internal(self) -> bool:
        """Whether it is a nut."""

    @property
    def major_diameter(self) -> Limits[Length]:
        """The limits of the major diameter."""

    @property
    def pitch(self) -> Length:
        """The distance between neighbouring ridges."""

    @property
    def starts(self) -> int:
        """The number of helices."""

    @property
    def angle(self) -> Angle:
        """The angle between the flanks."""

    @property
    def pitch_diameter(self) -> Limits[Length]:
        """The limits of the pitch diameter."""


def best_wire(thread: ThreadForm) -> Length:
    """Return the wire that touches at the pitch line, where flank angle errors drop out."""
    return Length(f"{thread.pitch.mm / (2 * math.cos(_half_angle(thread))):.3f}")


def pitch_diameter(thread: ThreadForm, over: Length, wire: Length, *, rake: bool = True) -> Length:
    """Reduce the size over three wires, or across two balls in a nut, to the pitch diameter.

    With `rake`, Berndt's iteration allows for the probes lying askew along the helix.
    Without it this is the simple formula that printed over-wire tables use.
    """
    half, side = _half_angle(thread), -1 if thread.internal else 1
    centres, probe = (over - wire).mm, wire.mm
    if centres <= probe:
        raise InputError(f"{over} is too small to be a size over wires of {wire}")
    lead = thread.pitch.mm * thread.starts
    skew = _skew(centres, probe, lead, half, side) if rake else 0.0
    groove = (thread.pitch.mm - 2 * lead * skew / math.pi) / (2 * math.tan(half))
    seat = probe * _foreshortening(centres, probe, skew) / math.sin(half)
    return Length(centres * math.cos(skew) + side * (groove - seat))


def over_wires(thread: ThreadForm, diameter: Length, wire: Length, *, rake: bool = True) -> Length:
    """Return the size over wires, or across balls, that a pitch diameter gives."""
    half, side = _half_angle(thread), -1 if thread.internal else 1
    offset = wire.mm / math.sin(half) - thread.pitch.mm / (2 * math.tan(half))
    over = Length(diameter.mm + wire.mm + side * offset)
    # The rake term hardly changes with the size, so a few corrections settle it.
    for _ in range(6 if rake else 0):
        over += diameter - pitch_diameter(thread, over, wire)
    return over.to(diameter.unit)


def expected_over_wires(thread: ThreadForm, wire: Length, *, rake: bool = True) -> Limits[Length]:
    """Carry the limits of the pitch diameter over to what the instrument shows."""
    lower, upper = (
        over_wires(thread, side, wire, rake=rake) for side in thread.pitch_diameter.sides
    )
    return Limits(lower, upper)


def check_wire_fits(thread: ThreadForm, wire: Length) -> None:
    """Refuse a wire that sinks below the crests or rides on their edges.

    Over sunken wires the anvils would read the crests, and an undersize thread could pass.
    """
    half, pitch = _half_angle(thread), thread.pitch.mm
    smallest, largest = thread.pitch_diameter.sides
    crests = thread.major_diameter.sides[1]
    thinnest = ((crests - smallest).mm + pitch / (2 * math.tan(half))) / (1 + 1 / math.sin(half))
    thickest = ((crests - largest).mm * math.tan(half) + pitch / 2) / math.cos(half)
    if thinnest < wire.mm < thickest:
        return
    fault = "sink below the crests" if wire.mm <= thinnest else "rest on the crests"
    low, high = math.floor(thinnest * 1000 + 1) / 1000, math.ceil(thickest * 1000 - 1) / 1000
    raise InputError(
        f"wires of {wire} would {fault}; set wire to a size from {low:.3f} to {high:.3f} mm, "
        f"as near to {best_wire(thread)} as you have"
    )


def _half_angle(thread: ThreadForm) -> float:
    return thread.angle.radians / 2


def _foreshortening(centres: float, probe: float, skew: float) -> float:
    return math.sqrt(1 - (centres * math.sin(skew) / probe) ** 2)


def _skew(centres: float, probe: float, lead: float, half: float, side: int) -> float:
    """Find the angle by which the contact points leave the axial plane."""
    skew = 0.0
    scale = probe * lead * math.cos(half) / (math.pi * centres**2)
    try:
        for _ in range(_MOST_ITERATIONS):
            short = _foreshortening(centres, probe, skew)
            tilt = math.cos(skew) - side * math.sin(half) * probe / centres * short
            skew, before = math.asin(scale * short / tilt), skew
            if abs(skew - before) < _CONVERGED_RADIANS:
                return skew
    except ValueError:
        pass
    raise InputError("the lead is too steep for the wires to seat at this diameter")
