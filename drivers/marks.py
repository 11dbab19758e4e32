"""Notation that several makers share."""

import re
from decimal import Decimal
from typing import Annotated, Literal

from pydantic import BeforeValidator

from station import Event

Modes = dict[str, Literal["current", "min", "max", "range"]]
Judgements = dict[str, Literal["low", "in", "high"]]

JUDGEMENTS: Judgements = {"<": "low", "=": "in", ">": "high"}

_SEXAGESIMAL = re.compile(r"([+-]?) *([0-9]{1,4})[.:]([0-5][0-9])[.:]([0-5][0-9](?:\.[0-9]+)?)")


def arc_seconds(text: str) -> Decimal | None:
    """Read `60.00.15` or `+045:30:15`. The sign covers the whole angle."""
    match = _SEXAGESIMAL.fullmatch(text.strip())
    if match is None:
        return None
    total = int(match[2]) * 3600 + int(match[3]) * 60 + Decimal(match[4])
    return -total if match[1] == "-" else total


def identity(text: str) -> list[Event]:
    """Take a reply of unknown form for an identity if it has a word in it and no signed number."""
    is_words = re.fullmatch(r"(?=.*[A-Za-z]{4})[ -~]+", text) and not re.search(r" [+-][0-9]", text)
    return [Event.status("id", text)] if is_words else []


Lines = Annotated[
    tuple[str, ...], BeforeValidator(lambda given: (given,) if isinstance(given, str) else given)
]
"""An option that takes one text or a list of them."""
