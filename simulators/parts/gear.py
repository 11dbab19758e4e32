"""One involute gear with its errors. Every virtual instrument reads it through its flanks.

Seen from the datum face, angles run clockwise from the middle of tooth 1, as the teeth are
numbered. A tooth's right flank faces the next tooth, and space n follows tooth n.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

Flank = Literal["left", "right"]

FLANKS: tuple[Flank, Flank] = ("left", "right")
SIDE: Mapping[Flank, int] = {"left": -1, "right": 1}

_SEARCH_STEPS = 48
_FORM_WAVES = 3


@dataclass(frozen=True)
class Nick:
    """A burr that stands `height` proud of one flank, right across the face."""

    tooth: int
    flank: Flank
    height: float
    width: float = 0.4
    """In roll length."""
    offset: float = 0.0
    """Its roll length, counted from the reference circle."""


@dataclass(frozen=True)
class VirtualGear:
    """Errors are in mm along the transverse base tangent unless they say otherwise."""

    module: float
    teeth: int
    face_width: float = 20.0
    pressure_angle: float = 20.0
    helix_angle: float = 0.0
    shift: float = 0.0
    """Positive away from the axis, on an internal gear too."""
    internal: bool = False
    thickness: float = 0.0
    """What every tooth has over its nominal normal thickness; negative for backlash."""
    eccentricity: float = 0.0
    direction: float = 0.0
    """Where the centre of the toothing lies from the axis."""
    pitch_errors: Mapping[Flank, Sequence[float]] = field(default_factory=dict)
    """How far each tooth's flank is ahead of its place, along the reference circle."""
    profile_slope: float = 0.0
    """The material gained from one module inside the reference circle to the tip."""
    profile_form: float = 0.0
    """The height, from trough to crest, of three waves along the profile."""
    helix_slope: float = 0.0
    """How far both flanks run ahead over the face, as with too large a right-hand helix."""
    helix_form: float = 0.0
    """The height, from trough to crest, of three waves across the face."""
    crowning: float = 0.0
    """The material missing at both ends of the face."""
    nick: Nick | None = None

    @cached_property
    def radius(self) -> float:
        """The radius of the reference circle."""
        return self.module * self.teeth / 2 / math.cos(math.radians(self.helix_angle))

    @cached_property
    def base_radius(self) -> float:
        """The radius of the base circle."""
        normal, helix = math.radians(self.pressure_angle), math.radians(self.helix_angle)
        return self.radius / math.hypot(1, math.tan(normal) / math.cos(helix))

    @cached_property
    def tip_radius(self) -> float:
        """The radius of the tip circle."""
        return self.radius + (self.shift + self.outward) * self.module

    @cached_property
    def base_helix_cosine(self) -> float:
        """What turns a length along the base tangent into one normal to the flank."""
        return 1 / math.hypot(1, self._twist * self.base_radius)

    @property
    def outward(self) -> int:
        """1 if the teeth point away from the axis, else -1."""
        return -1 if self.internal else 1

    def roll(self, radius: float) -> float:
        """Return the roll length at a radius; 0 inside the base circle."""
        return math.sqrt(max(radius**2 - self.base_radius**2, 0))

    def design_angle(self, tooth: int, flank: Flank, roll: float, along: float = 0.0) -> float:
        """Return where a faultless flank lies, in radians, `along` mm from mid face."""
        half_tooth = self._half_tooth + self.outward * (
            self._unwound(self.roll(self.radius)) - self._unwound(roll)
        )
        middle = 2 * math.pi * (tooth - 1) / self.teeth + self._twist * along
        return middle + SIDE[flank] * half_tooth

    def excess(self, tooth: int, flank: Flank, roll: float, along: float = 0.0) -> float:
        """Return the material over the design flank, as seen from the axis of the bore."""
        tooth = (tooth - 1) % self.teeth + 1
        pressure = math.atan2(roll, self.base_radius)
        normal = self.design_angle(tooth, flank, roll, along) + SIDE[flank] * (
            math.pi / 2 - self.outward * pressure
        )
        off_centre = self.eccentricity * math.cos(normal - math.radians(self.direction))
        errors = self.pitch_errors.get(flank)
        ahead = SIDE[flank] * errors[tooth - 1] if errors else 0.0
        thicker = self.thickness / 2 / math.cos(math.radians(self.helix_angle))
        return (
            off_centre
            + (ahead + thicker) * self.base_radius / self.radius
            + self._profile_error(roll)
            + self._helix_error(flank, along)
            + self._burr(tooth, flank, roll)
        )

    def flank_angle(self, tooth: int, flank: Flank, radius: float, along: float = 0.0) -> float:
        """Return where the real flank crosses a circle about the axis, in radians."""
        roll = self.roll(radius)
        turned = self.excess(tooth, flank, roll, along) / self.base_radius
        return self.design_angle(tooth, flank, roll, along) + SIDE[flank] * turned

    def ball_seat(self, space: int, ball: float) -> tuple[float, float]:
        """Drop a ball into a space; return its centre's radius, and its angle in radians."""
        # The centre lies on an involute of the same base circle, a ball's radius off each flank.
        clear = ball / 2 / self.base_helix_cosine
        to_contact = self.outward * ball / 2 * self.base_helix_cosine

        def bound(tooth: int, flank: Flank, roll: float) -> float:
            standing = clear + self.excess(tooth, flank, roll - to_contact)
            return self.design_angle(tooth, flank, roll) + SIDE[flank] * standing / self.base_radius

        inner, outer = 0.0, self.roll(self.tip_radius + 4 * self.module + 2 * ball)
        for _ in range(_SEARCH_STEPS):
            roll = (inner + outer) / 2
            has_room = bound(space + 1, "left", roll) > bound(space, "right", roll)
            inner, outer = (roll, outer) if has_room == self.internal else (inner, roll)
        angle = bound(space, "right", roll) % (2 * math.pi)
        return math.hypot(self.base_radius, roll), angle

    @cached_property
    def _twist(self) -> float:
        return math.tan(math.radians(self.helix_angle)) / self.radius

    @cached_property
    def _half_tooth(self) -> float:
        widening = 2 * self.outward * self.shift * math.tan(math.radians(self.pressure_angle))
        return (math.pi / 2 + widening) / self.teeth

    def _unwound(self, roll: float) -> float:
        return roll / self.base_radius - math.atan2(roll, self.base_radius)

    def _profile_error(self, roll: float) -> float:
        foot = self.roll(self.radius - self.outward * self.module)
        share = (roll - self.roll(self.radius)) / (self.roll(self.tip_radius) - foot)
        return self.profile_slope * share + _waves(self.profile_form, share)

    def _helix_error(self, flank: Flank, along: float) -> float:
        share = along / self.face_width
        ahead = SIDE[flank] * self.helix_slope * share
        return ahead + _waves(self.helix_form, share) - self.crowning * (2 * share) ** 2

    def _burr(self, tooth: int, flank: Flank, roll: float) -> float:
        nick = self.nick
        if nick is None or (tooth, flank) != (nick.tooth, nick.flank):
            return 0.0
        away = (roll - self.roll(self.radius) - nick.offset) / nick.width
        return nick.height * math.cos(math.pi * away) ** 2 if abs(away) < 0.5 else 0.0


def _waves(height: float, share: float) -> float:
    return height / 2 * math.cos(2 * math.pi * _FORM_WAVES * share)
