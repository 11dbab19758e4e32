"""The results of the part on the bench."""

from collections.abc import Sequence

from rich.text import Text
from textual.widget import Widget

from station.exchange.text import RESULT_HEADINGS, columns, result_cells
from station.model.records import Result
from station.model.verdicts import Verdict

# "Pass" is kept for a result that is stored.
_SO_FAR = {"PASS": "within", "FAIL": "OUT"}


class ResultList(Widget):
    """Shows the newest results that fit, and before them any that did not pass."""

    _results: Sequence[Result] = ()
    _stored = False

    def show(self, results: Sequence[Result], *, stored: bool) -> None:
        """Replace the results."""
        self._results, self._stored = results, stored
        self.refresh()

    def render(self) -> Text:
        room = max(1, self.size.height - 1)
        newest_first = range(len(self._results) - 1, -1, -1)
        chosen = sorted(sorted(newest_first, key=self._urgency)[:room])
        rows = [self._cells(self._results[index]) for index in chosen]
        hidden = len(self._results) - len(rows)
        first = f"{RESULT_HEADINGS[0]} ({hidden} more)" if hidden else RESULT_HEADINGS[0]
        heading, *lines = columns([(first, *RESULT_HEADINGS[1:]), *rows], indent="")
        styled = [
            Text(line, style="bold" if self._results[index].verdict == Verdict.FAIL else "")
            for index, line in zip(chosen, lines, strict=True)
        ]
        return Text("\n", no_wrap=True).join([Text(heading, style="dim"), *styled])

    def _urgency(self, index: int) -> int:
        order = (Verdict.FAIL, Verdict.UNDECIDED, Verdict.INCOMPLETE, Verdict.PASS, None)
        return order.index(self._results[index].verdict)

    def _cells(self, result: Result) -> tuple[str, ...]:
        name, value, limits, verdict = result_cells(result)
        room = max(12, self.size.width - 50)
        name = name if len(name) <= room else name[: room - 1] + "…"
        return name, value, limits, verdict if self._stored else _SO_FAR.get(verdict[:4], verdict)
