"""One record in full."""

from collections.abc import Sequence
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import VerticalScroll
from textual.screen import Screen
from textual.widgets import Footer, Static

from station.exchange.text import detail_lines
from station.model.records import Amendment, Record


class RecordScreen(Screen[None]):
    """Results, amendments, readings with their retakes, and where the limits come from."""

    BINDINGS: ClassVar[list[BindingType]] = [Binding("escape", "dismiss", "Back")]

    def __init__(self, record: Record, amendments: Sequence[Amendment]) -> None:
        super().__init__()
        self._lines = detail_lines(record, amendments)

    def compose(self) -> ComposeResult:
        yield Static(self._lines[0], classes="heading", markup=False)
        yield VerticalScroll(Static("\n".join(self._lines[1:]), markup=False))
        yield Footer()
