"""The permissible errors of measuring instruments and of gauge blocks."""

from station.standards.instruments.allowance import Allowance, LimitKind
from station.standards.instruments.blocks import BlockLimits, block_limits
from station.standards.instruments.dials import DialLimits, DialTable, dial_limits
from station.standards.instruments.hand_tools import (
    CaliperTable,
    MicrometerTable,
    caliper_allowance,
    micrometer_allowance,
    parallelism_fringes,
)

__all__ = [
    "Allowance",
    "BlockLimits",
    "CaliperTable",
    "DialLimits",
    "DialTable",
    "LimitKind",
    "MicrometerTable",
    "block_limits",
    "caliper_allowance",
    "dial_limits",
    "micrometer_allowance",
    "parallelism_fringes",
]
