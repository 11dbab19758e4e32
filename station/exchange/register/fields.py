"""The fields of a register entry, as they are written in a spreadsheet or after `--set`."""

import re
from collections.abc import Callable, Mapping
from typing import Any

from station.files.conventions import DateOrder
from station.files.dates import read_date
from station.files.headers import Names, folded
from station.model.entries import local_day
from station.model.errors import InputError, located, unknown
from station.model.gauges import CertifiedValue, Interval, PermissibleError, Status
from station.model.numbers import UNSIGNED, plain_text, read_number
from station.model.quantities import Angle, Length, Quantity, kind_of
from station.model.units import find_unit

Fields = dict[str, Any]
"""Some fields of a `Gauge`, by name."""


def _words(text: str) -> list[str]:
    return text.split(", ")


SPELLINGS = {
    "id": _words(
        "gauge, gage, gauge id, gage id, gauge no, gage no, gauge number, gage number, id no, "
        "asset, asset id, asset no, asset number, equipment id, instrument id, inventory no, "
        "inventory number, tag, инв №, инв номер, инвентарный номер"
    ),
    "kind": _words("type, gauge type, gage type, instrument, equipment, тип, вид"),
    "description": _words("name, наименование"),
    "serial": _words("serial no, serial number, serial #, s/n, зав №, зав номер, заводской номер"),
    "location": _words("department, место, подразделение"),
    "range": _words("measuring range, диапазон, диапазон измерений, пределы измерений"),
    "resolution": _words("graduation, division, цена деления, дискретность"),
    "permissible_error": _words(
        "mpe, max error, maximum permissible error, accuracy, погрешность, допускаемая погрешность"
    ),
    "values": _words("certified values, certified value, certified size, действительный размер"),
    "uncertainty": _words("u, expanded uncertainty, неопределённость, неопределенность"),
    "certificate": _words(
        "certificate no, certificate number, certificate #, cert, cert no, cert #, свидетельство, "
        "№ свидетельства"
    ),
    "laboratory": _words("lab, calibrated by, поверитель"),
    "calibrated": _words(
        "calibrated on, calibration date, cal date, last cal, last cal date, last calibrated, "
        "last calibration, last calibration date, date calibrated, дата поверки, дата калибровки"
    ),
    "interval": _words(
        "interval months, calibration interval, calibration interval months, cal interval, "
        "cal interval months, frequency, frequency months, мпи, мпи мес, межповерочный интервал"
    ),
    "interval_days": _words("calibration interval days, cal interval days, frequency days"),
    "interval_years": _words("calibration interval years, cal interval years, frequency years"),
    "due": _words(
        "due date, next due, next due date, cal due, cal due date, calibration due, next cal, "
        "calibration due date, next cal date, next calibration, next calibration date, "
        "valid until, expiry date, годен до, следующая поверка, дата следующей поверки"
    ),
    "status": _words("state, статус, состояние"),
}
_STATUSES: dict[Status, str] = {
    # Whether a gauge is overdue follows from its date alone.
    "in-service": "active, ok, in use, valid, calibrated, current, pass, passed, due, due soon, "
    "годен, в эксплуатации",
    "failed": "fail, rejected, out of tolerance, damaged, не годен, брак",
    "withdrawn": "inactive, retired, scrapped, lost, missing, out of service, quarantine, repair, "
    "in repair, reference only, списан, изъят, в ремонте, на хранении",
}
_STATUS_NAMES = Names({str(status): _words(words) for status, words in _STATUSES.items()})
OVERDUE = "overdue"
_OVERDUE = {folded(word) for word in (OVERDUE, "expired", "past due", "просрочен")}
_NOTHING = {"", "-", "--", "n/a", "na", "none", "б/н", "нет"}
_PERIODS = {"d": "days", "w": "weeks", "m": "months", "y": "years"} | {
    "д": "days",
    "н": "weeks",
    "м": "months",
    "г": "years",
    "л": "years",
}
_PERIOD = re.compile(
    r"([0-9]{1,4})(?:[.,]0+)? *(d|days?|w|weeks?|m|mos?|months?|y|yrs?|years?"
    r"|дн\w*|нед\w*|мес\w*|год\w*|лет)?\.?"
)
_NAMED_PERIODS = {"annual": 12, "annually": 12, "yearly": 12, "quarterly": 3, "monthly": 1}
_RANGE = re.compile(rf"([+-]?{UNSIGNED})([^\d.]*?) *(?:\.{{2,3}}|…|-|to) *([+-]?{UNSIGNED}) *(\D*)")
_PLUS_MINUS = re.compile(r"±|\+ ?/? ?-")
_OVER_LENGTH = re.compile(
    rf"\(? *({UNSIGNED}) *\+ *({UNSIGNED})? *[*·]? *L */ *({UNSIGNED}) *\)? *(\D*)"
)
_LARGEST_BARE_ERROR = Length("0.15")


def is_nothing(text: str) -> bool:
    """Tell a dash or `n/a` from a value."""
    return plain_text(text).casefold() in _NOTHING


def read_quantity(text: str, unit: str | None = None) -> Quantity:
    """Read a length, an angle or a temperature, whichever the unit shows."""
    suffix = re.search(r"[^\d.,]*$", plain_text(text))
    named = find_unit(suffix[0]) if suffix else None
    if "″" in text or (re.search("[°'′]", text) and not (named and named.name == "degC")):
        return Angle.parse(text)
    if named and named.name == "in" and unit and kind_of(unit) is Angle:
        return Angle.parse(text)
    return kind_of(named.name if named else unit or "mm").parse(text, unit)


def read_small(text: str, unit: str | None = None) -> Quantity:
    """Read an error or an uncertainty, where a bare 4 is likelier to be µm than mm."""
    amount = read_quantity(text, unit)
    is_bare = unit is None and text.strip()[-1].isdigit()
    if is_bare and isinstance(amount, Length) and abs(amount) > _LARGEST_BARE_ERROR:
        raise InputError(f"'{text}' has no unit; write {text} um or {text} mm")
    return amount


def read_width(text: str, unit: str | None) -> Quantity:
    """Read a small amount that has no sign, or ±."""
    amount = read_small(_PLUS_MINUS.sub("", text).strip(), unit)
    if amount.base <= 0:
        raise InputError(f"'{text}' should be above zero")
    return amount


def _permissible_error(text: str, unit: str | None) -> PermissibleError:
    text = _PLUS_MINUS.sub("", text).strip()
    if match := _OVER_LENGTH.fullmatch(plain_text(text)):
        named, divisor = match[4] or unit, read_number(match[3])
        if named and divisor:
            slope = Length(read_number(match[2] or "1") * 1000 / divisor, named)
            return PermissibleError(Length(match[1], named), slope)
    constant, plus, slope_text = text.partition("+")
    if not plus:
        return PermissibleError(read_width(text, unit))
    if not slope_text.endswith("/m"):
        raise InputError(f"write '{text}' like (2 + L/100) um with L in mm, or 2 um + 10 um/m")
    first, second = read_width(constant, unit), read_width(slope_text[:-2], unit)
    if not isinstance(first, Length) or not isinstance(second, Length):
        raise InputError(f"'{text}': only the error of a length can grow with the size")
    return PermissibleError(first, second)


def _range(text: str, unit: str | None) -> tuple[Quantity, Quantity]:
    match = _RANGE.fullmatch(plain_text(text))
    if match is None:
        if text.startswith("±"):
            half = abs(read_quantity(text[1:], unit))
            return -half, half
        try:
            size = read_quantity(text, unit)
        except InputError:
            raise InputError(f"'{text}' is not a range; write it like 0-25 mm") from None
        return size, size
    upper = read_quantity(f"{match[3]} {match[4]}", unit)
    lower = read_quantity(match[1] + match[2], upper.unit)
    if type(lower) is not type(upper) or upper <= lower:
        raise InputError(f"'{text}' should go from a lower to a higher value, like 0-25 mm")
    return lower, upper


def _interval(text: str, usual: str) -> Interval:
    written = plain_text(text).casefold()
    if written in _NAMED_PERIODS:
        return Interval(_NAMED_PERIODS[written])
    match = _PERIOD.fullmatch(written)
    if match is None or not int(match[1]):
        raise InputError(f"'{text}' is not an interval; write it like 12 months or 90 days")
    count, period = int(match[1]), _PERIODS[match[2][0]] if match[2] else usual
    count *= {"weeks": 7, "years": 12}.get(period, 1)
    if period in ("days", "weeks"):
        return Interval(count, "days")
    # A bare 365 or 180 is days, and as months it would keep a gauge in use for decades.
    if count > (240 if match[2] else 72):
        raise InputError(
            f"'{text}' would be {count} months; write {match[1]} days if that is meant"
        )
    return Interval(count)


def _status(text: str) -> str:
    if folded(text) in _OVERDUE:
        return OVERDUE
    if status := _STATUS_NAMES.meaning(text):
        return status
    raise unknown("status", text, _STATUSES)


def check_value(value: CertifiedValue) -> CertifiedValue:
    """Refuse a deviation in the place of a size, and a mix of lengths and angles."""
    true, nominal = value.value, value.nominal
    if any(one and type(one) is not type(true) for one in (nominal, value.uncertainty)):
        raise InputError(f"{true}: its nominal and its uncertainty should have like units")
    if (
        isinstance(true, Length)
        and nominal
        and abs(true.base - nominal.base) > abs(nominal.base) / 10
    ):
        raise InputError(f"{true} is far from its nominal {nominal}; give the true size")
    return value


def _values(text: str, unit: str | None) -> tuple[CertifiedValue, ...]:
    pieces = [piece.strip() for piece in re.split(r"[;\n]", text) if piece.strip()]
    return tuple(check_value(_value(piece, unit)) for piece in pieces)


def _value(text: str, unit: str | None) -> CertifiedValue:
    """Read `name: nominal = value ± U missing`, of which only the value is needed."""
    name, _, sizes = text.removesuffix("missing").rpartition(": ")
    nominal, _, measured = sizes.rpartition("=")
    true, *uncertainty = _PLUS_MINUS.split(measured, maxsplit=1)
    value = read_quantity(true, unit)
    return CertifiedValue(
        name=name.strip() or None,
        nominal=read_quantity(nominal, value.unit) if nominal else None,
        value=value,
        uncertainty=read_width(uncertainty[0], unit) if uncertainty else None,
        missing=text.endswith("missing"),
    )


_MEASURES: dict[str, Callable[[str, str | None], object]] = {
    "range": _range,
    "resolution": read_width,
    "uncertainty": read_width,
    "permissible_error": _permissible_error,
    "values": _values,
}


def read_field(name: str, text: str, unit: str | None, order: DateOrder | None) -> Fields:
    """Read one cell. `unit` is the one that its column's header names."""
    if name in _MEASURES:
        return {name: _MEASURES[name](text, unit)}
    if name.startswith("interval"):
        return {"interval": _interval(text, name.partition("_")[2] or "months")}
    if name in ("calibrated", "due"):
        day = read_date(text, order)
        if name == "calibrated" and day > local_day():
            raise InputError(f"{day} is in the future; a calibration cannot be")
        return {name: day}
    return {name: _status(text) if name == "status" else " ".join(text.split())}


def check_dates(fields: Fields) -> None:
    """Refuse dates that contradict each other."""
    calibrated, due = fields.get("calibrated"), fields.get("due")
    if calibrated and due and due < calibrated:
        raise InputError(f"it is due on {due}, before its calibration on {calibrated}")


def read_settings(settings: Mapping[str, str]) -> Fields:
    """Read `--set` options. An empty value clears its field."""
    known = SPELLINGS.keys() - {"id", "status", "description", "interval_days", "interval_years"}
    fields: Fields = {}
    for name, text in settings.items():
        if name not in known:
            raise unknown("setting", name, known)
        with located(name):
            empty = {"kind": "", "values": ()}.get(name)
            fields |= read_field(name, text, None, None) if text.strip() else {name: empty}
    check_dates(fields)
    return fields
