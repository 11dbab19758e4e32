"""Numbers that are sent as bytes."""

import math
import struct
from decimal import Decimal
from typing import Literal

NumberType = Literal["int16", "uint16", "int32", "uint32", "float32", "float64"]

TYPE_CODES = {
    "int16": "h",
    "uint16": "H",
    "int32": "i",
    "uint32": "I",
    "float32": "f",
    "float64": "d",
}


def size_of(kind: NumberType) -> int:
    """Return how many bytes one number takes."""
    return struct.calcsize(f">{TYPE_CODES[kind]}")


def unpack(kind: NumberType, content: bytes, *, big_endian: bool = True) -> list[Decimal | None]:
    """Read whole numbers of bytes; what is infinite or not a number gives None."""
    layout = f"{'>' if big_endian else '<'}{len(content) // size_of(kind)}{TYPE_CODES[kind]}"
    # Digits beyond a float's precision are binary noise, and could carry a value over a limit.
    digits = ".7g" if kind == "float32" else ".15g"
    return [
        Decimal(format(number, digits)) if math.isfinite(number) else None
        for number in struct.unpack(layout, content)
    ]
