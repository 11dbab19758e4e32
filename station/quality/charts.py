"""Control charts of many points at once, with their signals, and as plots."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from station.model.plots import Plot, Series
from station.quality.baseline import Subgroups
from station.quality.control_limits import DIGITS, ChartDesign, ControlLimits, Lines
from station.quality.nelson import breaks
from station.quality.sample import Flags, Floats

Whole = NDArray[np.int64]

_NEGLIGIBLE = 1e-17
_MOST_MARKED = 500


@dataclass
class Chart:
    """One statistic against its lines."""

    name: str
    points: Floats
    lines: Lines
    first: int = 1
    """The number of the first point."""
    downward: Floats | None = None
    """A CUSUM's lower sum, as negative figures."""
    signals: dict[int, Whole] = field(default_factory=dict)
    """The numbers of the points at which each rule is broken."""

    @property
    def lower(self) -> Floats:
        """The lower limit: one figure, or one for each point."""
        lines = self.lines
        return np.asarray(np.maximum(lines.centre - lines.width * lines.sigma, lines.floor))

    @property
    def upper(self) -> Floats:
        """The upper limit."""
        lines = self.lines
        return np.asarray(np.minimum(lines.centre + lines.width * lines.sigma, lines.ceiling))

    @property
    def signalled(self) -> Whole:
        """The numbers of the points that break any rule."""
        flags = np.zeros(self.first + len(self.points), bool)
        for numbers in self.signals.values():
            flags[numbers] = True
        return np.flatnonzero(flags)

    def plot(self, subject: str = "", unit: str = "", across: str = "point") -> Plot:
        """Draw it. A long chart is thinned so that its peaks stay."""
        numbers = np.arange(self.first, self.first + len(self.points), dtype=float)
        series = [Series.of("", numbers, self.points)]
        if self.downward is not None:
            series = [Series.of("above", numbers, self.points)]
            series.append(Series.of("below", numbers, self.downward))
        for name, line in (("limits", self.upper), ("", self.lower), ("", self.lines.centre)):
            if np.ndim(line) and len(numbers) > 1:
                series.append(Series.of(name, numbers, line, "limit"))
            else:
                ends = [self.first, self.first + max(len(numbers) - 1, 1)]
                series.append(Series.of(name, ends, np.resize(line, 2), "limit"))
        if len(marked := self.signalled - self.first):
            marked = marked[:: -(-len(marked) // _MOST_MARKED)]
            heights = self.points[marked]
            if self.downward is not None:
                heights = np.where(heights > -self.downward[marked], heights, self.downward[marked])
            series.append(Series.of("signal", numbers[marked], heights, "marked"))
        return Plot(": ".join(filter(None, (subject, self.name))), across, unit, series)


def control_charts(limits: ControlLimits, subgroups: Subgroups) -> list[Chart]:
    """Chart the level, then the spread where the design has a chart for it."""
    design = limits.design
    charts = [_level_chart(limits, subgroups)]
    _find_signals(charts[0], design, design.rules)
    if design.spread_name is not None:
        first = 2 if design.subgroup == 1 else 1
        charts.append(Chart(design.spread_name, subgroups.spreads, limits.spread_lines(), first))
        _find_signals(charts[1], design, (1,))
    return charts


def _level_chart(limits: ControlLimits, subgroups: Subgroups) -> Chart:
    design, points = limits.design, subgroups.levels
    numbers = np.arange(1.0, len(points) + 1) if design.kind == "ewma" else 1
    chart = Chart(design.level_name, points, limits.level_lines(numbers, subgroups.sizes))
    if design.kind in ("p", "u"):
        chart.points = points / subgroups.sizes
    elif design.kind == "ewma":
        chart.points = limits.centre + _decayed(points - limits.centre, design.weight)
    elif design.kind == "cusum":
        slack = design.slack * limits.sigma_of_mean
        chart.points = _reflected(points - limits.centre - slack)
        chart.downward = -_reflected(limits.centre - points - slack)
    return chart


def _decayed(deviations: Floats, weight: float) -> Floats:
    """Each pass doubles how far back the sums reach, until what is further back weighs nothing."""
    sums, reach, decay = weight * deviations, 1, 1 - weight
    while reach < len(sums) and decay > _NEGLIGIBLE:
        sums[reach:] += decay * sums[:-reach]
        reach, decay = 2 * reach, decay * decay
    return sums


def _reflected(steps: Floats) -> Floats:
    """A sum that is held at zero is the plain sum less its lowest point so far."""
    sums = np.cumsum(steps)
    return sums - np.minimum.accumulate(np.minimum(sums, 0))


def _find_signals(chart: Chart, design: ChartDesign, rules: tuple[int, ...]) -> None:
    worst = chart.points if chart.downward is None else np.maximum(chart.points, -chart.downward)
    points = _AllPoints(((worst - chart.lines.centre) / chart.lines.sigma).round(DIGITS))
    for rule in rules:
        broken = np.flatnonzero(breaks(rule, points, chart.lines.width, design.run))
        if len(broken):
            chart.signals[rule] = broken + chart.first


class _AllPoints:
    def __init__(self, scores: Floats) -> None:
        self._scores = scores

    def beyond(self, line: float, side: int, window: int) -> NDArray[np.int8]:
        return self._counted(self._scores > line if side > 0 else self._scores < -line, window)

    def steps(self, side: int, window: int) -> NDArray[np.int8]:
        return self._counted(self._directions == side, window)

    def turns(self, window: int) -> NDArray[np.int8]:
        return self._counted(self._directions[1:] * self._directions[:-1] < 0, window)

    @cached_property
    def _directions(self) -> NDArray[np.int8]:
        return np.sign(np.diff(self._scores)).astype(np.int8)

    def _counted(self, flags: Flags, window: int) -> NDArray[np.int8]:
        """The last flag belongs to the last point."""
        counts = np.full(len(self._scores), -1, np.int8)
        if (full := len(flags) - window + 1) > 0:
            counts[-full:] = 0
            for back in range(window):
                counts[-full:] += flags[back : back + full].view(np.int8)
        return counts
