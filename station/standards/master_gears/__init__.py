"""The classes, limits and measuring plan of master gears by MU 248."""

from station.standards.master_gears.classes import CLASSES, Grading, MasterClass, classes_from
from station.standards.master_gears.limits import master_limits, room_limits
from station.standards.master_gears.plan import Repeats, StandardMaster, repeats, standard_master

__all__ = [
    "CLASSES",
    "Grading",
    "MasterClass",
    "Repeats",
    "StandardMaster",
    "classes_from",
    "master_limits",
    "repeats",
    "room_limits",
    "standard_master",
]
