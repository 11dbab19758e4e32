"""The classes, limits and measuring plan of master gears by MU 248."""

from station.standards.master_gears.classes import CLASSES, Grading, MasterClass, classes_from
from station.standards.master_gears.limits import master_limits, room_limits
from station.standards.master_gears.plan import Repeats, StandardMaster, repeats, standard_master
from station.standards.master_gears.testers import BASE_DISC_TOLERANCES, TESTERS, TesterName

__all__ = [
    "BASE_DISC_TOLERANCES",
    "CLASSES",
    "TESTERS",
    "Grading",
    "MasterClass",
    "Repeats",
    "StandardMaster",
    "TesterName",
    "classes_from",
    "master_limits",
    "repeats",
    "room_limits",
    "standard_master",
]
