"""Draws a plot in the terminal."""

from textual_plotext import PlotextPlot

from station.exchange.text import visible
from station.model.plots import Plot, Series, on_circle

_COLOURS = {"limit": "orange", "marked": "red"}
_CURVE_COLOURS = ("cyan", "green", "magenta", "blue")
_NARROWEST_WITH_LEGEND = 70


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
        for number, series in enumerate(curves):
            self._add(series, _COLOURS.get(series.style, _CURVE_COLOURS[number % 4]))
        if plot.polar:
            self._frame_circle(plot)
        else:
            plt.title(visible(f"{plot.title} ({plot.y_label})"))
            plt.xlabel(visible(plot.x_label))
        self.refresh()

    def _add(self, series: Series, colour: str) -> None:
        label = visible(series.name) if self.size.width >= _NARROWEST_WITH_LEGEND else None
        if series.style == "bars":
            self.plt.bar(series.x, series.y, color=colour, label=label or None, width=0.5)
        elif series.style in ("points", "marked"):
            self.plt.scatter(series.x, series.y, marker="●", color=colour, label=label or None)
        else:
            self.plt.plot(series.x, series.y, marker="braille", color=colour, label=label or None)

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
