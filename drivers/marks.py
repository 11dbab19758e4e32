"""Notation that several makers share."""

import re
from decimal import Decimal
from typing import Literal

JUDGEMENTS: dict[str, Literal["low", "in", "high"]] = {"<": "low", "=": "in", ">": "high"}

_SEXAGESIMAL = re.compile(r"([+-]?) *([0-9]{1,4})[.:]([0-5][0-9])[.:]([0-5][0-9](?:\.[0-9]+)?)")


def arc_seconds(text: str) -> Decimal | None:
    """Read `60.00.15` or `+045:30:15`. The sign covers the whole angle."""
    match = _SEXAGESIMAL.fullmatch(text.strip())
    if match is None:
        return None
    total = int(match[2]) * 3600 + int(match[3]) * 60 + Decimal(match[4])
    return -total if match[1] == "-" else total
