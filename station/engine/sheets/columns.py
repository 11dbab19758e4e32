"""What the columns and the title cells of a plan's sheet are called."""

import re
from itertools import product

from station.files.forms import Layout
from station.files.headers import Names, folded


def _words(text: str) -> list[str]:
    return [word.strip() for word in text.split(",")]


def _pairs(first: str, second: str) -> list[str]:
    """Every word of one list with every word of the other, in either order."""
    pairs = list(product(_words(first), _words(second)))
    return [f"{one} {other}" for one, other in pairs] + [f"{other} {one}" for one, other in pairs]


_NUMBER = "no, nr, number, num, #, №"
_TOLERANCE = "tol, tolerance, tolerances, dev, deviation, deviations, допуск, откл, отклонение"
_TOLERANCE += ", отклонения, пред откл, предельное отклонение, предельные отклонения, toleranz"
_TOLERANCE += ", abmaß, abmaße, grenzabmaß, grenzabmaße"
_LIMIT = "limit, limits, spec, spec limit, specification limit, tolerance limit, size, предел"
_LIMIT += ", граница, размер, предельный размер, grenze, grenzwert, grenzmaß, toleranzgrenze"
_UPPER = "upper, high, hi, верхнее, верхний, верхняя, верх, верхн, oberes, obere, oberer, oben, ob"
_LOWER = "lower, low, lo, нижнее, нижний, нижняя, ниж, нижн, unteres, untere, unterer, unten, unt"
_MAX = "max, maximum, макс, максимум, наибольший"
_MIN = "min, minimum, мин, минимум, наименьший"

_SPELLINGS = {
    "balloon": [
        *_words("bubble, char, char id, ballon, stempel"),
        *_pairs("balloon, bubble, char, characteristic, characteristics, dim, merkmal", _NUMBER),
    ],
    "item": [
        *_words(f"{_NUMBER}, pos, position no, № п/п, п/п, номер, поз, позиция, lfd nr"),
        *_pairs("item, pos", _NUMBER),
    ],
    "name": _words("characteristic name, feature name, наименование, название, benennung"),
    "characteristic": _words(
        "characteristics, product, product characteristic, параметр, контролируемый параметр, "
        "наименование параметра, характеристика, merkmal, prüfmerkmal"
    ),
    "feature": _words("элемент"),
    "description": _words(
        "desc, characteristic description, feature description, описание, beschreibung, bezeichnung"
    ),
    "callout": _words(
        "requirement, requirements, drawing requirement, specification, specifications, spec, "
        "drawing callout, designation, specification/tolerance, spec/tolerance, "
        "product/process specification/tolerance, требование, требования, обозначение, "
        "anforderung, vorgabe, spezifikation, zeichnungsangabe"
    ),
    "size": _words(
        "dimension, dimensions, dim, drawing dimension, dimension/specification, размер, "
        "размер по чертежу, контролируемый размер, maß, zeichnungsmaß, prüfmaß"
    ),
    "nominal": _words(
        "nom, nominal size, nominal value, nominal dimension, target, номинал, "
        "номинальный размер, номинальное значение, nennmaß, nennwert, sollmaß, sollwert, soll"
    ),
    "tolerance": _words(f"{_TOLERANCE}, limits, fit, поле допуска, посадка, passung"),
    "plus_minus": ["±", *_pairs(_TOLERANCE, "±, plus/minus")],
    "plus": ["+", *_pairs(_TOLERANCE, "+, plus, плюс")],
    "minus": ["-", *_pairs(_TOLERANCE, "-, minus, минус")],
    "upper_deviation": ["es", *_pairs(_TOLERANCE, _UPPER)],
    "lower_deviation": ["ei", *_pairs(_TOLERANCE, _LOWER)],
    "upper_limit": [
        *_words(f"{_MAX}, usl, ul, ogw, osg, höchstmaß, größtmaß"),
        *_pairs(_LIMIT, f"{_UPPER}, {_MAX}"),
    ],
    "lower_limit": [
        *_words(f"{_MIN}, lsl, ll, ugw, usg, mindestmaß, kleinstmaß"),
        *_pairs(_LIMIT, f"{_LOWER}, {_MIN}"),
    ],
    # These may head limits or deviations; only the numbers under them can tell.
    "upper": [*_words(f"{_UPPER}, utl, ot, otg"), *_pairs(_TOLERANCE, _MAX)],
    "lower": [*_words(f"{_LOWER}, ltl, ut, utg"), *_pairs(_TOLERANCE, _MIN)],
    "general": _words(
        "general tolerance, general tolerances, general tol, general tolerance class, iso 2768, "
        "общий допуск, общие допуски, неуказанные предельные отклонения, allgemeintoleranz, "
        "allgemeintoleranzen"
    ),
    "unit": _words("units, uom, unit of measure, ед, ед изм, единица, единица измерения, einheit"),
    "instrument": _words(
        "gauge, gage, gauge type, gage type, tool, measuring tool, measuring instrument, "
        "measuring equipment, equipment, inspection tool, inspection equipment, "
        "designed/qualified tooling, designed tooling, инструмент, прибор, средство контроля, "
        "средство измерения, средство измерений, си, prüfmittel, messmittel"
    ),
    "method": _words(
        "inspection method, measurement method, evaluation/measurement technique, "
        "measurement technique, метод, метод контроля, methode, prüfmethode, prüfverfahren"
    ),
    "count": _words("readings, number of readings, число измерений, замеров, messungen"),
    "places": _words("qty, quantity, plcs, no of places, кол-во, количество, кол, anzahl, anz"),
    "zone": _words(
        "drawing zone, sheet/zone, location, reference location, ref location, зона, feld, "
        "planquadrat"
    ),
    "designator": _words(
        "characteristic designator, class, classification, special char class, criticality, "
        "категория, класс, klasse, merkmalsklasse"
    ),
    "procedure": _words("процедура, prozedur"),
    "parameters": _words("settings, options, настройки, einstellungen"),
}

CALLOUT_COLUMNS = ("callout", "size", "nominal")
NAME_COLUMNS = ("name", "characteristic", "feature", "description")
BALLOON_COLUMNS = ("balloon", "item")
SIDES = (
    ("plus", "minus"),
    ("upper_deviation", "lower_deviation"),
    ("upper_limit", "lower_limit"),
    ("upper", "lower"),
)
SIDE_COLUMNS = tuple(column for pair in SIDES for column in pair)
TOLERANCE_COLUMNS = ("tolerance", "plus_minus", *SIDE_COLUMNS)

LAYOUT = Layout(
    Names(_SPELLINGS),
    needs=(*CALLOUT_COLUMNS, "tolerance", "upper_limit", "lower_limit", "upper", "lower"),
    groups={
        folded(word)
        for word in _words(
            "characteristic, characteristics, methods, specification, requirement, dimension, "
            "drawing, параметр, требование, размер, merkmal, vorgabe"
        )
    },
)

TITLE_LABELS = Names(
    {
        "name": _words(
            "part name, part, part name/description, title, деталь, наименование, "
            "наименование детали, benennung, teilename, teil, bezeichnung"
        ),
        "part_number": [
            *_pairs("part", _NUMBER),
            *_words("p/n, номер детали, обозначение, teilenummer, teile-nr, sachnummer"),
        ],
        "drawing": [
            *_pairs("drawing, dwg", _NUMBER),
            *_words("чертёж, чертеж, номер чертежа, zeichnungsnummer, zeichnungs-nr"),
        ],
        "revision": _words(
            "rev, revision level, part revision, part revision level, issue, изм, изменение, "
            "ревизия, редакция, änderungsstand, index"
        ),
        "drawing_revision": _words("drawing revision level, drawing rev, dwg rev"),
        "general": _SPELLINGS["general"],
        "unit": _SPELLINGS["unit"],
        # Known only so that they are not taken for the value of the label before them.
        "other": _words(
            "serial number, serial no, date, customer, supplier, material, inspector, "
            "fair number, дата, материал, datum, kunde, werkstoff"
        ),
    }
)

ABOUT_LIMITS = re.compile(
    r"\b(?:tol|lim|dev|upper|lower|max|min|nom|plus|верх|ниж|макс|мин|номин)"
    r"|допуск|откл|предел|toleranz|abma|grenz|±|\+",
    re.IGNORECASE,
)
ABOUT_RESULTS = re.compile(
    r"actual|measured|result|out of|in tol|control limit|факт|измерен|результ|\bist|^dev\w*$",
    re.IGNORECASE,
)
