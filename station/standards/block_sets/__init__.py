"""The usual sets of gauge blocks, and the classes of GOST 9038-73."""

from station.standards.block_sets.sets import UsualSet, class_limit, usual_set, usual_set_names

__all__ = ["UsualSet", "class_limit", "usual_set", "usual_set_names"]
