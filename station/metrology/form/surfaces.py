"""Straightness and flatness, from heights or from the slopes of a level or an autocollimator.

A zone is measured along the heights. At the tilt of a part that is set up for measuring, that is
its width.
"""

from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from station.metrology.form.points import (
    Floats,
    finite,
    require_count,
    require_distinct,
    require_spread,
)
from station.metrology.form.zones import deviations

PlaneReference = Literal["minimum-zone", "least-squares"]
LineReference = Literal["minimum-zone", "least-squares", "end-points"]


def from_line(positions: ArrayLike, heights: ArrayLike, reference: LineReference) -> Floats:
    """Return each height above the reference line. Their range is the straightness."""
    along, up = finite(positions), finite(heights)
    require_count(len(along), "line")
    require_distinct(along[:, None])
    if reference == "end-points":
        ends = [along.argmin(), along.argmax()]
        return np.asarray(up - np.interp(along, along[ends], up[ends]))
    return deviations(along[:, None], up, reference)


def from_plane(places: ArrayLike, heights: ArrayLike, reference: PlaneReference) -> Floats:
    """Return each height above the reference plane, for rows of x and y."""
    points = finite(places)
    require_count(len(points), "plane")
    require_distinct(points)
    require_spread(points)
    return deviations(points, finite(heights), reference)


def heights_of_slopes(slopes: ArrayLike, step: float) -> Floats:
    """Add up n slopes to n + 1 heights. A slope is positive when the front foot is higher."""
    rises = finite(slopes)
    return np.concatenate([[0], step * np.cumsum(rises - rises[0])])
