"""Reads `25h6`, `40 H7/g6`, `41.5H8(+0.039)` and `25js7 legacy`."""

import re
from decimal import Decimal

from station.model.errors import InputError
from station.model.limits import Limits
from station.model.numbers import UNSIGNED
from station.model.quantities import Length
from station.standards.callout import LOOK_ALIKES, OWN_LIMITS, Callout
from station.standards.explicit import read_explicit
from station.standards.iso286.classes import STANDARD, class_limits
from station.standards.iso286.fits import describe_fit

_CLASS = r"([A-Za-z]{1,2}) ?([0-9]{1,2})"
_DESIGNATION = re.compile(
    rf"({UNSIGNED}) ?(?:mm ?)?{_CLASS}(?: ?[/-] ?{_CLASS})?(?: ?\((.+)\))?( legacy)?"
)
# Soviet drawings before about 1980 name fits by Cyrillic capitals with classes 1 to 5,
# and free sizes by А and В with classes 7 to 10. They match ISO classes only roughly.
_OLD_SOVIET_FIT = re.compile(
    rf"{UNSIGNED} ?(?:[А-Я][а-я]?(?:[1-5]{{0,2}}[аa]?)(?<!1[1-5])|[АВ](?:[789]|10))"
    r"(?: ?/.*)?"
)
_BEARING_RING = re.compile(r"[Ll][06542]")


def read_class(text: str) -> Callout | None:
    """Read a class or a fit; return None if the text has another form."""
    if not text.isascii():
        if _OLD_SOVIET_FIT.fullmatch(text):
            raise InputError(
                f"'{text}' has Cyrillic letters, as the fits of the old OST system do, "
                "which is not "
                f"covered. If an ISO class is meant, type it in Latin letters. {OWN_LIMITS}"
            )
        text = text.translate(LOOK_ALIKES)
    match = _DESIGNATION.fullmatch(text)
    if match is None:
        return None
    size, legacy = Decimal(match[1]), " legacy" if match[7] else ""
    classes = [(_spelled(match[at]), match[at + 1]) for at in (2, 4) if match[at]]
    _refuse_bearing_ring(text, classes)
    zones = [class_limits(size, letter, grade, legacy_js=bool(legacy)) for letter, grade in classes]
    designation = f"{size:f}{'/'.join(map(''.join, classes))}{legacy}"
    if match[6]:
        _compare_with_numbers(designation, zones, f"{size:f} {match[6]}")
    if len(zones) == 1:
        feature = "hole" if classes[0][0].isupper() else "shaft"
        return Callout(designation, STANDARD, {"size": zones[0]}, {"feature": feature})
    if not (classes[0][0].isupper() and classes[1][0].islower()):
        raise InputError(f"'{text}': a fit is the hole in capitals, then the shaft, like 40H7/g6")
    return describe_fit(designation, *zones)


def _spelled(letter: str) -> str:
    """`Js` is how Soviet drawings write JS; no other letter changes its case."""
    return "JS" if letter == "Js" else letter


def _refuse_bearing_ring(text: str, classes: list[tuple[str, str]]) -> None:
    if len(classes) == 2 and any(_BEARING_RING.fullmatch("".join(one)) for one in classes):
        raise InputError(
            f"'{text}' is a bearing fit, and ring tolerances (ISO 492) are not included. Give the "
            "seat's class alone, like 40k6, or the ring's deviations, like 40 0/-0.012"
        )


def _compare_with_numbers(designation: str, zones: list[Limits[Length]], numbers: str) -> None:
    stated = read_explicit(numbers)
    if stated is None or [stated.limits["size"].sides] != [zone.sides for zone in zones]:
        raise InputError(
            f"{designation} is {zones[0]}, which is not what the brackets say; give either the "
            "class or the deviations"
        )
