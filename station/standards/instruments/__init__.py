"""The permissible errors of measuring instruments and of gauge blocks."""

from station.standards.instruments.allowance import (
    ODG_10A,
    WIRE_DIAMETER,
    WIRE_MATCH,
    Allowance,
    LimitKind,
)
from station.standards.instruments.blocks import BlockLimits, block_limits
from station.standards.instruments.dials import DialLimits, DialTable, dial_limits
from station.standards.instruments.hand_tools import (
    CaliperTable,
    MicrometerTable,
    caliper_allowance,
    micrometer_allowance,
    parallelism_fringes,
)
from station.standards.instruments.notation import Reach, Seconds, Sizes

__all__ = [
    "ODG_10A",
    "WIRE_DIAMETER",
    "WIRE_MATCH",
    "Allowance",
    "BlockLimits",
    "CaliperTable",
    "DialLimits",
    "DialTable",
    "LimitKind",
    "MicrometerTable",
    "Reach",
    "Seconds",
    "Sizes",
    "block_limits",
    "caliper_allowance",
    "dial_limits",
    "micrometer_allowance",
    "parallelism_fringes",
]
