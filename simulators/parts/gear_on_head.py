"""What an indicator, a dividing head, a comparator and marking paint find on the virtual gear."""

import math
from dataclasses import replace

from simulators.parts.gear import FLANKS, SIDE, Flank, VirtualGear

_PAINT = 0.006
_SAMPLES = 60


def ball_rise(gear: VirtualGear, space: int, ball: float) -> float:
    """Return how far a ball's centre stands out of a space, from the reference circle."""
    return gear.outward * (gear.ball_seat(space, ball)[0] - gear.radius)


def nulling_angle(gear: VirtualGear, tooth: int, flank: Flank) -> float:
    """Return the head's angle that brings a flank to a probe set on a faultless tooth 1."""
    radius = _probed(gear)
    probe = gear.design_angle(1, flank, gear.roll(radius))
    return math.degrees(gear.flank_angle(tooth, flank, radius) - probe)


def flank_rise(gear: VirtualGear, tooth: int, flank: Flank, head: float) -> float:
    """Return how far a flank pushes that probe in, with the head at an angle."""
    return SIDE[flank] * math.radians(nulling_angle(gear, tooth, flank) - head) * _probed(gear)


def pitch_chord(gear: VirtualGear, tooth: int, flank: Flank) -> float:
    """Return the distance between two probes on like flanks of a tooth and the next."""
    radius = _probed(gear)
    turn = gear.flank_angle(tooth + 1, flank, radius) - gear.flank_angle(tooth, flank, radius)
    return 2 * radius * math.sin(turn / 2)


def contact_mark(gear: VirtualGear, tooth: int, flank: Flank) -> tuple[float, float]:
    """Return the length and the height over which a faultless mate's paint reaches a flank."""
    shares = [(number + 0.5) / _SAMPLES * 2 - 1 for number in range(_SAMPLES)]
    # Runout shifts a whole flank, which the mate follows; it leaves no mark.
    gear, middle = replace(gear, eccentricity=0), _probed(gear)
    along = [
        gear.excess(tooth, flank, gear.roll(middle), at * gear.face_width / 2) for at in shares
    ]
    up = [gear.excess(tooth, flank, gear.roll(middle + at * gear.module)) for at in shares]
    return gear.face_width * _painted(along), 2 * gear.module * _painted(up)


def backlash(gear: VirtualGear, tooth: int, mate_thinning: float) -> float:
    """Return the gap normal to the flanks, with a tooth in mesh at the nominal centre distance."""
    own = sum(gear.excess(tooth, flank, gear.roll(gear.radius)) for flank in FLANKS)
    mate = mate_thinning * math.cos(math.radians(gear.pressure_angle))
    return max(0.0, mate - own * gear.base_helix_cosine)


def _probed(gear: VirtualGear) -> float:
    return gear.tip_radius - gear.outward * gear.module


def _painted(heights: list[float]) -> float:
    top = max(heights)
    return sum(height > top - _PAINT for height in heights) / len(heights)
