"""From the words for an instrument to a procedure and a role on the bench."""

import re
from collections.abc import Iterable
from contextlib import suppress

from station.engine.methods import subject_of
from station.engine.plan import single_plan
from station.engine.procedure import Procedure
from station.model.errors import InputError, OtherKindError
from station.model.numbers import plain_text
from station.standards import Thread, read_callout

# Each key is a word that procedures of that method have in their names.
_METHODS = {
    "gauge": r"\b(?:no ?)?go\b|\b(?:ring|plug|snap)s?\b|\b(?:thread|limit|pins?) gauge|gauge pin"
    r"|attribute|калибр|пробк|кольц|скоб|\bпр не\b"
    r"|lehrdorn|lehrring|(?:grenz|rachen|gewinde)\w*lehre",
    "wires": r"\bwires?\b|провол|draht|drähte",
    "balls": r"\bballs?\b|шарик|kugel",
    "microscope": r"microscope|микроскоп|\b[бму]ми\b|mikroskop",
    "micrometer": r"(?:thread|pitch) micrometer|резьбов\w+ micrometer|micrometer со вставками"
    r"|\bмвм\b|gewindemessschraube",
}
# An air plug or a dial snap gauge gives a number.
_INDICATING = re.compile(
    r"\b(?:air|dial|indicating|electronic|digital|setting|master)\b|рычажн|индикатор|пневм"
)
_USUAL_WORDS = {
    "micrometer": "mic mike micrometre micrometers микрометр mikrometer messschraube "
    "bügelmessschraube",
    "caliper": "calipers calliper callipers штангенциркуль messschieber schieblehre",
    "gauge": "gage gages gauges",
    "indicator": "индикатор messuhr",
    "bore gauge": "нутромер",
    "depth gauge": "глубиномер",
}
_USUAL = {
    other.casefold(): word for word, others in _USUAL_WORDS.items() for other in others.split()
}


def role_of(instrument: str) -> str:
    """Make `Bore gage` into `bore_gauge`. A name that is already a role stays as it is."""
    if re.fullmatch(r"[a-z0-9]+(?:[_-][a-z0-9]+)+", instrument):
        return instrument
    return _plain(instrument).replace(" ", "_")


def names_method(instrument: str, procedure: Procedure) -> bool:
    """Tell whether the words say how to inspect, like `three wires`, rather than with what."""
    return any(_is_of(procedure, method) for method in _methods(instrument))


def choose_procedure(callout: str, instrument: str, installed: Iterable[Procedure]) -> Procedure:
    """Pick, of the procedures that take the callout, the one that the instrument points to."""
    suited = [procedure for procedure in installed if _takes(procedure, callout)]
    if not suited:
        # A fit of two threads is refused here, with both of its sides.
        with suppress(OtherKindError):
            Thread.parse(callout)
        raise InputError(f"no installed procedure inspects '{callout}'")
    side = read_callout(callout).details.get("side")
    asked = _methods(instrument)
    usual = {"external": "wires", "internal": "gauge"}.get(str(side))
    if side is None:
        # Any other instrument, a microscope too, reads a plain size directly.
        asked = [method for method in asked if method == "gauge"]
    for method in asked or ([usual] if usual else []):
        if found := [procedure for procedure in suited if _is_of(procedure, method)]:
            return found[0]
    direct = [procedure for procedure in suited if procedure.name == subject_of(procedure)]
    if not asked and not usual and len(direct or suited) == 1:
        return (direct or suited)[0]
    raise InputError(
        f"it is not clear how to inspect '{callout}'"
        + (f" with '{instrument}'" if instrument else "")
        + f"; name one of {', '.join(one.name for one in suited)} in a Procedure column"
    )


def _takes(procedure: Procedure, callout: str) -> bool:
    subject = subject_of(procedure)
    try:
        return subject is not None and bool(single_plan(procedure, {subject: callout}))
    except InputError:
        return False


def _plain(instrument: str) -> str:
    words = re.findall(r"[^\W_]+", plain_text(instrument).casefold())
    return " ".join(_USUAL.get(word, word) for word in words)


def _methods(instrument: str) -> list[str]:
    text = _plain(instrument)
    found = [method for method, words in _METHODS.items() if re.search(words, text)]
    return [method for method in found if method != "gauge" or not _INDICATING.search(text)]


def _is_of(procedure: Procedure, method: str) -> bool:
    return any(word.startswith(method) for word in procedure.name.split("-"))
