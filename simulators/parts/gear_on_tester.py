"""The virtual gear as rolling and involute testers see it. The master and the tester are true."""

import math

from simulators.parts.gear import FLANKS, SIDE, Flank, VirtualGear

_CONTACT_RATIO = 1.6


def lift(gear: VirtualGear, flank: Flank, degrees: float) -> float:
    """Return how far the flanks push a master along the line of action.

    The master stands at `degrees` from tooth 1, and rests on the highest flank in mesh.
    """
    angle, pitch_roll = math.radians(degrees), gear.roll(gear.radius)
    reach = _CONTACT_RATIO * math.pi * gear.base_radius / gear.teeth
    nearest = 1 + round(degrees / 360 * gear.teeth)
    lifts = []
    for tooth in range(nearest - 1, nearest + 2):
        past = angle - gear.design_angle(tooth, flank, pitch_roll)
        roll = pitch_roll - SIDE[flank] * gear.outward * gear.base_radius * past
        if abs(roll - pitch_roll) <= reach and roll > 0:
            lifts += [gear.excess(tooth, flank, roll), *_on_the_nick(gear, tooth, flank, roll)]
    return max(lifts)


def _on_the_nick(gear: VirtualGear, tooth: int, flank: Flank, roll: float) -> list[float]:
    """The flanks part only slowly beside their contact, so a burr is felt long before it."""
    nick = gear.nick
    if nick is None or (nick.tooth, nick.flank) != ((tooth - 1) % gear.teeth + 1, flank):
        return []
    its_roll = gear.roll(gear.radius) + nick.offset
    along_flank = (roll**2 - its_roll**2) / (2 * gear.base_radius)
    return [gear.excess(tooth, flank, its_roll) - along_flank**2 / roll]


def double_flank(gear: VirtualGear, degrees: float) -> float:
    """Return the centre distance in tight mesh, less that of a faultless gear."""
    sine = gear.roll(gear.radius) / gear.radius
    return gear.outward * sum(lift(gear, flank, degrees) for flank in FLANKS) / (2 * sine)


def single_flank(gear: VirtualGear, flank: Flank, degrees: float) -> float:
    """Return how far the master runs ahead, along the reference circle."""
    return SIDE[flank] * lift(gear, flank, degrees) * gear.radius / gear.base_radius


def helix(gear: VirtualGear, tooth: int, flank: Flank, from_datum: float) -> float:
    """Return what a probe reads one module under the tips, so far from the datum face."""
    roll = gear.roll(gear.tip_radius - gear.outward * gear.module)
    return gear.excess(tooth, flank, roll, from_datum - gear.face_width / 2)
