"""Lines laid out in columns, as the commands print them, wrapped without losing those columns."""

import re
from collections.abc import Iterator, Sequence

from rich.cells import cell_len
from rich.text import Text
from textual.geometry import Size
from textual.widget import Widget

_BEFORE_LAST_COLUMN = re.compile(r".*  (?=\S)")


class HangingText(Widget):
    """What does not fit a line goes on under that line's last column."""

    def __init__(self, lines: Sequence[str]) -> None:
        super().__init__()
        self._lines = lines

    def show(self, lines: Sequence[str]) -> None:
        """Replace the lines."""
        self._lines = lines
        self.refresh(layout=True)

    def get_content_height(self, _container: Size, _viewport: Size, width: int) -> int:
        return len(list(self._wrapped(width)))

    def render(self) -> Text:
        return Text("\n".join(self._wrapped(self.size.width)), no_wrap=True)

    def _wrapped(self, width: int) -> Iterator[str]:
        for line in self._lines:
            if cell_len(line) <= width or width < 2:
                yield line
                continue
            match = _BEFORE_LAST_COLUMN.match(line, endpos=width // 2)
            lead = match[0] if match else ""
            room = max(1, width - cell_len(lead))
            for part in Text(line[len(lead) :]).wrap(self.app.console, room, overflow="fold"):
                yield lead + part.plain
                lead = " " * cell_len(lead)
