"""The gears that the gear demos inspect: module 3, 24 teeth, 20 mm wide, cut for backlash."""

from dataclasses import replace
from random import Random

from simulators.parts.gear import FLANKS, Nick, VirtualGear

MODULE, TEETH, FACE_WIDTH = 3.0, 24, 20.0
THINNING = -0.12
"""The middle of the drawing's limits for the normal tooth thickness."""


def drawing(teeth: int = TEETH) -> dict[str, object]:
    """Return the gear's parameters as a plan gives them."""
    return {"module": MODULE, "teeth": teeth, "face_width": FACE_WIDTH}


def good_gear(random: Random, teeth: int = TEETH) -> VirtualGear:
    """Cut a gear with a little of every error, well within ISO class 7 and GOST degree 7."""
    return VirtualGear(
        MODULE,
        teeth,
        FACE_WIDTH,
        thickness=THINNING + random.uniform(-0.004, 0.004),
        eccentricity=random.uniform(0.004, 0.006),
        direction=random.uniform(0, 360),
        pitch_errors={
            flank: [random.uniform(-0.001, 0.001) for _ in range(teeth)] for flank in FLANKS
        },
        profile_slope=random.uniform(-0.002, 0.002),
        profile_form=random.uniform(0.0005, 0.0015),
        helix_slope=random.uniform(-0.003, 0.003),
        helix_form=random.uniform(0.0005, 0.0015),
    )


def eccentric(gear: VirtualGear) -> VirtualGear:
    """Cut it off centre: runout, cumulative pitch and the rolling totals fail."""
    return replace(gear, eccentricity=0.045)


def misindexed(gear: VirtualGear, tooth: int = 7) -> VirtualGear:
    """Put one tooth out of place: single pitch and base pitch fail."""
    errors = {
        flank: [error + 0.03 * (number == tooth) for number, error in enumerate(found, 1)]
        for flank, found in gear.pitch_errors.items()
    }
    return replace(gear, pitch_errors=errors)


def nicked(gear: VirtualGear, tooth: int = 7) -> VirtualGear:
    """Raise a burr on one flank: the tooth-to-tooth rolling deviations fail."""
    return replace(gear, nick=Nick(tooth, "right", 0.04))


def thick(gear: VirtualGear) -> VirtualGear:
    """Leave the teeth at their nominal thickness, with no backlash: every size fails."""
    return replace(gear, thickness=0.0)


def wrong_profile(gear: VirtualGear) -> VirtualGear:
    """Cut it with the wrong pressure angle."""
    return replace(gear, profile_slope=0.035)


def wrong_helix(gear: VirtualGear) -> VirtualGear:
    """Cut it askew: the helix and the contact pattern fail."""
    return replace(gear, helix_slope=0.045)
