"""One result over the last parts, a column for each."""

from collections.abc import Sequence

from rich.text import Text
from textual.widget import Widget

from station.exchange.text import visible
from station.model.records import Result


class Trend(Widget):
    """A plotext figure takes so long to draw that a cell's parts and keys would wait for it."""

    _results: Sequence[Result] = ()

    def show(self, results: Sequence[Result]) -> None:
        """Replace the parts' results, oldest first."""
        self._results = results
        self.refresh()

    def render(self) -> Text:
        rows, width = self.size.height - 1, self.size.width - 11
        if not self._results or rows < 2 or width < 1:
            return Text()
        shown, last = self._results[-width:], self._results[-1]
        limits = [side for side in (last.lower, last.upper) if side is not None]
        values = [one.value for one in shown if one.value is not None]
        # With two limits the scale stands still, and a wild value stays at its edge.
        spanned = limits if len(limits) == 2 else [*limits, *values] or [0]
        margin = (max(spanned) - min(spanned)) / 4 or 1
        top, bottom = max(spanned) + margin, min(spanned) - margin

        def row_of(value: float) -> int:
            return max(0, min(rows - 1, round((top - value) / (top - bottom) * (rows - 1))))

        labels = {row_of(value): f"{value:.7g}" for value in (min(spanned), max(spanned))}
        grid = [[" "] * width for _ in range(rows)]
        for side in limits:
            grid[row_of(side)] = ["─"] * width
        for column, one in enumerate(shown):
            if one.value is not None:
                grid[row_of(one.value)][column] = "•" if one.verdict in ("pass", None) else "x"
        lines = [f"{labels.get(row, ''):>9} │{''.join(cells)}" for row, cells in enumerate(grid)]
        title = visible(f"{'':11}{last.name} ({last.unit}), last {len(shown)} parts")
        text = Text("\n".join([title if last.unit else visible(last.name), *lines]), no_wrap=True)
        text.highlight_regex("─+", "dark_orange")
        return text
