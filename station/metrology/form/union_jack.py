"""Joins the eight lines of a surface plate into one map, by Moody's method."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from station.metrology.form.points import Floats, require_count
from station.metrology.form.surfaces import PlaneReference
from station.metrology.form.zones import deviations

DIAGONALS = ("NW_SE", "NE_SW")
EDGES = ("NE_NW", "NE_SE", "SE_SW", "NW_SW")
CENTRE_LINES = ("E_W", "N_S")
LINES = DIAGONALS + EDGES + CENTRE_LINES
"""Each is named by where it starts and where it ends."""

_MIDDLE_OF = {"NE_NW": "N", "NE_SE": "E", "SE_SW": "S", "NW_SW": "W"}


@dataclass(frozen=True)
class Plate:
    """Heights above the plane that is parallel to both diagonals and holds the plate's centre."""

    lines: Mapping[str, Floats]

    @property
    def closures(self) -> dict[str, float]:
        """The height at which each centre line passes the centre; zero if all is consistent."""
        return {name: _middle(self.lines[name]) for name in CENTRE_LINES}

    def levelled(self, reference: PlaneReference) -> dict[str, Floats]:
        """Count the lines from another plane. Where lines cross, each one's height counts."""
        # A zone along the heights is the same for any length and width, so a square stands in.
        places = [
            np.linspace(_place(start), _place(end), len(heights))
            for (start, end), heights in zip(
                map(ends_of, self.lines), self.lines.values(), strict=True
            )
        ]
        left = deviations(np.vstack(places), np.concatenate(list(self.lines.values())), reference)
        starts = np.cumsum([len(line) for line in places])[:-1]
        return dict(zip(self.lines, np.split(left, starts), strict=True))


def join_lines(profiles: Mapping[str, Floats]) -> Plate:
    """Take each line's equally spaced heights, at whatever tilt they were measured."""
    lines: dict[str, Floats] = {}
    known: dict[str, float] = {}
    for name in LINES:
        require_count(len(profiles[name]), "line")
        start, end = ends_of(name)
        heights = profiles[name]
        bow = heights - np.linspace(heights[0], heights[-1], len(heights))
        if name in DIAGONALS:
            known[start] = known[end] = -_middle(bow)
        lines[name] = bow + np.linspace(known[start], known[end], len(bow))
        if name in EDGES:
            known[_MIDDLE_OF[name]] = _middle(lines[name])
    return Plate(lines)


def ends_of(line: str) -> tuple[str, str]:
    """Return the compass points at which a line starts and ends."""
    start, _, end = line.partition("_")
    return start, end


def _place(compass: str) -> tuple[int, int]:
    return ("E" in compass) - ("W" in compass), ("N" in compass) - ("S" in compass)


def _middle(heights: Floats) -> float:
    return float(heights[(len(heights) - 1) // 2] + heights[len(heights) // 2]) / 2
