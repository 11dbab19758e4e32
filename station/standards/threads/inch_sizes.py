"""Inch sizes as drawings write them: `1/4`, `1 1/8`, `1-1/8`, `1½`."""

import re
import unicodedata
from decimal import Decimal

FRACTION = r"(?:[0-9]{1,2}[ .-])?[0-9]{1,2}/[1-9][0-9]?"
INCH_MARK = r"""(?: ?(?:"|''|in\b\.?))"""

_ONE_SIGN_FRACTION = re.compile(r"(?:(?<=[0-9])[ -]?)?([¼½¾⅛⅜⅝⅞])")
_SPACED_SLASH = re.compile(r"(?<=[0-9]) ?[/⁄] ?(?=[0-9])")


def plain_fractions(text: str) -> str:
    """Write `1½` as `1 1/2`."""

    def spelled(match: re.Match[str]) -> str:
        gap = " " if text[: match.start()][-1:].isdigit() else ""
        return gap + unicodedata.normalize("NFKC", match[1])

    return _SPACED_SLASH.sub("/", _ONE_SIGN_FRACTION.sub(spelled, text))


def fraction_name(text: str) -> str:
    """Write a mixed number with a blank, as the tables do."""
    return re.sub("[.-]", " ", text)


def fraction_value(text: str) -> Decimal | None:
    """Return the value of a fraction of halves, quarters and so on; None for any other."""
    *whole, numerator, denominator = map(int, re.split("[ ./-]", text))
    if denominator not in (2, 4, 8, 16, 32, 64) or not 0 < numerator < denominator:
        return None
    return sum(whole) + Decimal(numerator) / denominator
