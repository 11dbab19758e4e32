"""Numbers as people type them, read into exact decimals."""

import re
from decimal import Decimal

from station.model.errors import InputError

# Decimal() alone would also take "nan", "inf", "1_0" and digits of other scripts.
UNSIGNED = r"(?:[0-9]{1,9}(?:[.,][0-9]{0,18})?|[.,][0-9]{1,18})"
_NUMBER = re.compile(rf"[+-]?{UNSIGNED}(?:[eE](?:-[0-9]{{1,2}}|\+?0?[0-9]))?")
_TWO_MARKS = re.compile(r"[.,][0-9]*[.,]")
_TYPOGRAPHY = str.maketrans(
    dict.fromkeys("\u2010\u2011\u2012\u2013\u2014\u2212", "-")
    | dict.fromkeys("\u00a0\u2009\u202f\u3000\t", " ")
    | dict.fromkeys("′’‘´", "'")
    | dict.fromkeys("″”“", '"')
    | dict.fromkeys("º˚", "°")
    | {"\u3010": "[", "\u3011": "]", "\u339c": "mm", "\u339b": "µm"}
    # An East Asian keyboard types the whole of ASCII in full-width forms.
    | {chr(code + 0xFEE0): chr(code) for code in range(0x21, 0x7F)}
)


def plain_text(text: str) -> str:
    """Replace the dashes, blanks and quotes of word processors by their keyboard forms."""
    if not text.isascii() or "\t" in text:
        text = text.translate(_TYPOGRAPHY)
    return text.strip()


def read_number(text: str) -> Decimal:
    """Read a number whose decimal mark is a point or a lone comma. Minus zero is zero."""
    text = plain_text(text)
    if not _NUMBER.fullmatch(text):
        raise not_a_number(text)
    number = Decimal(text.replace(",", "."))
    return number if number else abs(number)


def not_a_number(text: str) -> InputError:
    """Build the error for text that should have been a number."""
    if _TWO_MARKS.search(text):
        return InputError(f"'{text}' has more than one decimal mark; write it like 1234.5")
    return InputError(f"'{text}' is not a number; write it like 24.985 or 24,985")


def trimmed(number: Decimal) -> Decimal:
    """Drop trailing zeros without turning 100 into 1E+2."""
    return Decimal(f"{number.normalize():f}")
