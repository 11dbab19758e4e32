"""Roughness as drawings state it, with sampling lengths and the 16 % rule."""

from station.standards.roughness.designation import Roughness
from station.standards.roughness.requirement import Requirement, excused

__all__ = ["Requirement", "Roughness", "excused"]
