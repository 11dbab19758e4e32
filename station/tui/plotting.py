"""Draws a plot with plotext, for a screen or straight into the terminal."""

import math
import shutil
from collections.abc import Sequence
from itertools import cycle
from typing import Any, NamedTuple

from rich.console import Console
from rich.text import Text

from station.exchange.text import visible
from station.model.plots import Plot, Series, on_circle

Colour = tuple[int, int, int]

_COLOURS = {"limit": (255, 150, 0), "marked": (255, 60, 60)}
_CURVE_COLOURS = ((60, 200, 220), (130, 210, 40), (190, 140, 255), (90, 140, 255))
_LAYERS = {"limit": 0, "points": 2, "marked": 3}
_PRINTED_ROWS, _WIDEST_PRINTED = 14, 120


class Size(NamedTuple):
    """In cells."""

    width: int
    height: int


def draw(figure: Any, plot: Plot, size: Size) -> Text:
    """Draw on a plotext figure, and return the key."""
    figure.clear_figure()
    curves = on_circle(plot) if plot.polar else plot.series
    usual = cycle(_CURVE_COLOURS)
    coloured = [(one, _COLOURS.get(one.style) or next(usual)) for one in curves]
    # A cell has one colour, so what matters most is drawn last.
    for series, colour in sorted(coloured, key=lambda one: _LAYERS.get(one[0].style, 1)):
        _add(figure, series, colour)
    (_frame_circle if plot.polar else _frame_axes)(figure, plot, size)
    return _key("" if plot.polar else plot.x_label, coloured)


def print_plots(plots: Sequence[Plot]) -> None:
    """Print plots one under the other."""
    import plotext  # type: ignore[import-untyped]

    console = Console()
    size = Size(min(shutil.get_terminal_size().columns, _WIDEST_PRINTED), _PRINTED_ROWS)
    for plot in plots:
        key = draw(plotext, plot, size)
        plotext.theme("clear")
        plotext.plot_size(*size)
        console.print(Text.from_ansi(plotext.build(), no_wrap=True))
        console.print(key, "", sep="\n", justify="center", width=size.width)


def _add(figure: Any, series: Series, colour: Colour) -> None:
    if series.style == "bars":
        figure.bar(series.x, series.y, color=colour, width=0.5)
    elif series.style in ("points", "marked"):
        figure.scatter(series.x, series.y, marker="●", color=colour)
    else:
        figure.plot(series.x, series.y, marker="braille", color=colour)


def _frame_axes(figure: Any, plot: Plot, size: Size) -> None:
    figure.title(visible(f"{plot.title} ({plot.y_label})" if plot.y_label else plot.title))
    across = [x for series in plot.series for x in series.x]
    up = [y for series in plot.series for y in series.y]
    up += [0.0 for series in plot.series if series.style == "bars"]
    figure.xticks(*_ticks(across, size.width // 8))
    figure.yticks(*_ticks(up, size.height // 2))


def _frame_circle(figure: Any, plot: Plot, size: Size) -> None:
    deviations = [y for series in plot.series for y in series.y] or [0]
    spread = f"{min(deviations):.3g} to {max(deviations):.3g} {plot.y_label}"
    wide = size.width / max(1, 2 * (size.height - 1))
    figure.title(visible(f"{plot.title}: {spread}"))
    figure.xlim(-max(1, wide), max(1, wide))
    figure.ylim(-max(1, 1 / wide), max(1, 1 / wide))
    figure.xticks([])
    figure.yticks([])
    figure.frame(False)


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
