"""GOST 8.051: how large the error of an acceptance measurement may be."""

from station.standards.gost8051.choosing import allowance, tolerance_of, usual_error_share
from station.standards.gost8051.permissible import PermissibleError, permissible_error

__all__ = [
    "PermissibleError",
    "allowance",
    "permissible_error",
    "tolerance_of",
    "usual_error_share",
]
