"""Tolerances of cylindrical gears: ISO 1328-1, ISO 1328-2, GOST 1643 and the drawing's own."""

from station.standards.gears.accuracy import Accuracy, Reached
from station.standards.gears.complexes import Norm, norms_of
from station.standards.gears.drawing import GearDrawing
from station.standards.gears.gost import Gost1643
from station.standards.gears.own_limits import OwnLimits
from station.standards.gears.symbols import SIZES, USUAL, Conditions, as_judged, is_size

__all__ = [
    "SIZES",
    "USUAL",
    "Accuracy",
    "Conditions",
    "GearDrawing",
    "Gost1643",
    "Norm",
    "OwnLimits",
    "Reached",
    "as_judged",
    "is_size",
    "norms_of",
]
