"""Gathers the values of one inspection into results, and judges them."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, Literal

from station.engine.decision import Judge
from station.engine.rules import Rules
from station.model.errors import InputError
from station.model.limits import Limits
from station.model.quantities import Quantity
from station.model.records import Decision, Disposition, DrawingMark, PlacedValue, Result
from station.model.verdicts import Verdict, overall

Side = Literal["above", "below"]

_SEVERITY = {Verdict.FAIL: 0, Verdict.UNDECIDED: 1, Verdict.PASS: 2}


@dataclass(slots=True)
class Characteristic:
    """One named result in the making. Each value is judged, never their mean."""

    values: list[PlacedValue] = field(default_factory=list)
    verdicts: list[Verdict] = field(default_factory=list)
    limits: Limits[Any] | None = None
    unit: str | None = None
    worst: float | None = None
    text: str | None = None
    disposition: Disposition | None = None
    decision: Decision | None = None
    uncertainty: Quantity | None = None
    _worst_rank: tuple[int, Decimal] | None = None

    def judge(
        self,
        value: Quantity,
        limits: Limits[Any],
        place: str | None,
        rework: Side | None = None,
        judge: Judge | None = None,
    ) -> None:
        """Add a value that has limits."""
        margin = limits.margin(value)
        self.unit = self.unit or limits.unit
        figure = self.add(value, place)
        verdict, decision = Verdict.PASS if margin >= 0 else Verdict.FAIL, None
        if judge is not None:
            verdict, decision = judge.decide(value, self.unit)
        self.verdicts.append(verdict)
        if margin < 0 and rework is not None and verdict is Verdict.FAIL:
            side = "above" if value > limits.middle else "below"
            self._dispose("rework" if side == rework else "scrap")
        rank = _SEVERITY[verdict], margin
        if self._worst_rank is None or rank < self._worst_rank:
            self._worst_rank, self.worst, self.limits, self.decision = (
                rank,
                figure,
                limits,
                decision,
            )
            self.uncertainty = judge.expanded if judge else None

    def add(self, value: Quantity | float, place: str | None) -> float:
        """Add a value without judging it, and return it in this result's unit."""
        if isinstance(value, Quantity):
            self.unit = self.unit or value.unit
            value = float(value.to(self.unit).value)
        elif not math.isfinite(value):
            raise InputError(f"the calculation gave {value}, which is no measured value")
        # NumPy's numbers cannot be stored as they are.
        value = float(value)
        self.values.append(PlacedValue(str(place or self._next_place()), value))
        return value

    def confirm(self, conforms: bool | None, text: str, disposition: Disposition | None) -> None:
        """Add an outcome that has no number; the words of a failure are the ones kept."""
        if Verdict.FAIL not in self.verdicts:
            self.text = text
        verdict = Verdict.PASS if conforms else Verdict.FAIL
        self.verdicts.append(Verdict.UNDECIDED if conforms is None else verdict)
        if self.verdicts[-1] is Verdict.FAIL:
            self._dispose(disposition)

    def leave_open(self, limits: Limits[Any] | None, reason: str | None = None) -> None:
        """Note a value that could not be had."""
        self.text = self.text or reason
        self.limits = self.limits or limits
        self.verdicts.append(Verdict.INCOMPLETE)

    def result(self, name: str, mark: DrawingMark | None) -> Result:
        """Sum up what was gathered."""
        result = Result(
            name=name, value=self.worst, unit=self.unit, values=self.values, text=self.text
        )
        result.disposition, result.decision = self.disposition, self.decision
        if self.uncertainty is not None and self.unit is not None:
            result.uncertainty = float(self.uncertainty.to(self.unit).value)
        if self.verdicts:
            result.verdict = overall(self.verdicts)
        if self.worst is None and self.values:
            result.value = max((placed.value for placed in self.values), key=abs)
        if self.limits is not None:
            result.unit = self.unit or self.limits.unit
            result.nominal, result.lower, result.upper = self.limits.figures_in(result.unit)
            result.source = self.limits.source
        if mark is not None:
            result.balloon, result.zone, result.designator = (
                mark.balloon,
                mark.zone,
                mark.designator,
            )
        return result

    def _dispose(self, disposition: Disposition | None) -> None:
        if self.disposition != "scrap":
            self.disposition = disposition or self.disposition

    def _next_place(self) -> str:
        return str(len(self.values) + self.verdicts.count(Verdict.INCOMPLETE) + 1)


class Findings:
    """The characteristics of one inspection, in the order they first came up."""

    def __init__(self, prefix: str, marks: Mapping[str, DrawingMark], rules: Rules) -> None:
        self.rules = rules
        self.characteristics: dict[str, Characteristic] = {}
        self._prefix = prefix
        self._marks = marks

    def __getitem__(self, name: str) -> Characteristic:
        if name not in self.characteristics:
            self.characteristics[name] = Characteristic()
        return self.characteristics[name]

    def results(self) -> list[Result]:
        """Return the results so far."""
        return [
            found.result(self._prefix + name, self._marks.get(name) or self._marks.get(""))
            for name, found in self.characteristics.items()
        ]
