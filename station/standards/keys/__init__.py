"""Parallel keys and their slots."""

from station.standards.keys.parallel import Fit, KeyJoint, key_joint

__all__ = ["Fit", "KeyJoint", "key_joint"]
