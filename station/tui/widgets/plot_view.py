"""Draws a plot in the terminal."""

import math
from collections.abc import Sequence
from itertools import cycle

from rich.text import Text
from textual_plotext import PlotextPlot

from station.exchange.text import visible
from station.model.plots import Plot, Series, on_circle

Colour = tuple[int, int, int]

_COLOURS = {"limit": (255, 150, 0), "marked": (255, 60, 60)}
_CURVE_COLOURS = ((60, 200, 220), (130, 210, 40), (190, 140, 255), (90, 140, 255))
_LAYERS = {"limit": 0, "points": 2, "marked": 3}


class PlotView(PlotextPlot):
    """Braille dots give four rows and two columns in each cell, and are about square."""

    _shown: Plot | None = None

    def show(self, plot: Plot) -> None:
        """Replace the plot."""
        self._shown = plot
        self._draw()

    def on_resize(self) -> None:
        self._draw()

    def _draw(self) -> None:
        plot, plt = self._shown, self.plt
        if plot is None or not self.size:
            return
        plt.clear_figure()
        curves = on_circle(plot) if plot.polar else plot.series
        usual = cycle(_CURVE_COLOURS)
        coloured = [(one, _COLOURS.get(one.style) or next(usual)) for one in curves]
        # A cell has one colour, so what matters most is drawn last.
        for series, colour in sorted(coloured, key=lambda one: _LAYERS.get(one[0].style, 1)):
            self._add(series, colour)
        if plot.polar:
            self._frame_circle(plot)
        else:
            self._frame_axes(plot)
        self.border_subtitle = _key("" if plot.polar else plot.x_label, coloured)
        self.refresh()

    def _add(self, series: Series, colour: Colour) -> None:
        if series.style == "bars":
            self.plt.bar(series.x, series.y, color=colour, width=0.5)
        elif series.style in ("points", "marked"):
            self.plt.scatter(series.x, series.y, marker="●", color=colour)
        else:
            self.plt.plot(series.x, series.y, marker="braille", color=colour)

    def _frame_axes(self, plot: Plot) -> None:
        self.plt.title(visible(f"{plot.title} ({plot.y_label})"))
        across = [x for series in plot.series for x in series.x]
        up = [y for series in plot.series for y in series.y]
        up += [0.0 for series in plot.series if series.style == "bars"]
        self.plt.xticks(*_ticks(across, self.size.width // 8))
        self.plt.yticks(*_ticks(up, self.size.height // 2))

    def _frame_circle(self, plot: Plot) -> None:
        deviations = [y for series in plot.series for y in series.y] or [0]
        spread = f"{min(deviations):.3g} to {max(deviations):.3g} {plot.y_label}"
        wide = self.size.width / max(1, 2 * (self.size.height - 1))
        self.plt.title(visible(f"{plot.title}: {spread}"))
        self.plt.xlim(-max(1, wide), max(1, wide))
        self.plt.ylim(-max(1, 1 / wide), max(1, 1 / wide))
        self.plt.xticks([])
        self.plt.yticks([])
        self.plt.frame(False)


def _ticks(values: Sequence[float], most: int) -> tuple[list[float], list[str]]:
    """Mark round numbers, so that no axis speaks of tooth 6.8."""
    low, high = min(values, default=0), max(values, default=0)
    if low == high:
        return [low], [f"{low:g}"]
    least_step = (high - low) / max(most, 4)
    power = 10.0 ** math.floor(math.log10(least_step))
    step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= least_step)
    if all(value == round(value) for value in values):
        step = max(step, 1)
    ticks = [step * count for count in range(math.ceil(low / step), math.floor(high / step) + 1)]
    return ticks, [f"{tick:.10g}" for tick in ticks]


def _key(x_label: str, coloured: Sequence[tuple[Series, Colour]]) -> Text:
    """Name the axis and the curves under the plot, where the names hide no data."""
    key = Text(visible(x_label))
    for series, colour in coloured:
        if series.name:
            mark = "●" if series.style in ("points", "marked") else "━"
            key.append(f"  {mark} {visible(series.name)}", "rgb({},{},{})".format(*colour))
    return key
