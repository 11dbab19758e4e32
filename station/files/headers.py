"""Recognises the names of columns, however they are spelled."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from station.model.numbers import plain_text
from station.model.units import find_unit

Spellings = Mapping[str, Sequence[str]]
"""For each column that the caller wants, the other names that it goes by."""

_UNIT_SUFFIX = re.compile(r"(.+?)(?:\s*[(\[](?:in )?(.+)[)\]]|(?: in |[\s,_/]+)([^\s,_/]+))")
_FIELD_NUMBER = re.compile(r"^[0-9]{1,2}[a-z]?[.)] ?(?=[^\W\d])")
_PLUS_MINUS = re.compile(r"\+ ?/? ?-")
# A dash between words is a hyphen. At either end it is a sign: "Tol-" is not "Tol".
_PUNCTUATION = re.compile(r"[\s_.,:*/()]+")
_HYPHEN = re.compile(r"(?<=\w)-+(?=\w)")


@dataclass(frozen=True)
class Column:
    """Where a wanted column stands, and the unit that its header names."""

    index: int
    unit: str | None


class Names:
    """Looks up what a header means."""

    def __init__(self, spellings: Spellings) -> None:
        self._names = {
            folded(other): name for name, others in spellings.items() for other in (name, *others)
        }

    def meaning(self, cell: str) -> str | None:
        """Return the name that a cell spells, if it holds nothing else."""
        return self._names.get(folded(cell))

    def recognise(self, cells: Sequence[str]) -> Iterator[tuple[str, Column]]:
        """Go through the cells that spell a name, with or without a unit after it."""
        for index, cell in enumerate(cells):
            if name := self.meaning(cell):
                yield name, Column(index, None)
            elif match := _UNIT_SUFFIX.fullmatch(" ".join(plain_text(cell).split())):
                name, unit = self.meaning(match[1]), find_unit(match[2] or match[3])
                if name and unit:
                    yield name, Column(index, unit.name)


def folded(header: str) -> str:
    """Drop what does not change a header's meaning: case, punctuation, a form's field number."""
    text = _PLUS_MINUS.sub("±", _FIELD_NUMBER.sub("", plain_text(header)))
    return _HYPHEN.sub("", _PUNCTUATION.sub("", text)).casefold()
