"""Cones and wedges: tool tapers, grades of angle tolerance, and stated limits."""

from station.standards.cones.cone import Cone
from station.standards.cones.tolerances import nominal_angle

__all__ = ["Cone", "nominal_angle"]
