"""Straight-sided and involute splines."""

from station.standards.splines.involute import InvoluteSpline
from station.standards.splines.straight import StraightSpline
from station.standards.splines.widths import Widths

__all__ = ["InvoluteSpline", "StraightSpline", "Widths"]
