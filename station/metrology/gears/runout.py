"""The ball that measures runout."""

import math

from station.metrology.gears.balls import OverBalls
from station.metrology.gears.geometry import Gear
from station.model.errors import InputError
from station.model.quantities import Length


def runout_ball(gear: Gear) -> Length:
    """Return the ball that touches on the constant chord, to a hundredth of a millimetre."""
    space = math.pi * gear.module.mm - gear.thickness.mm
    return Length(f"{space * math.cos(gear.pressure_angle.radians):.2f}")


def require_seat(gear: Gear, ball: Length) -> None:
    """Refuse a ball that misses the flanks. On its stem it need not stand clear of the tips."""
    seated, what = OverBalls(gear, ball), f"a ball of {ball}"
    larger, smaller = "take a larger ball", "take a smaller ball"
    gear.require_on_flank(seated.contact_diameter, what, (larger, smaller))
    if gear.sign * (seated.centre_diameter - gear.root_diameter).mm <= ball.mm:
        raise InputError(f"{what} would rest on the root; {larger}")
