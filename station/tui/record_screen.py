"""One record in full."""

from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import VerticalScroll
from textual.screen import Screen
from textual.widgets import Footer, Static

from station.exchange.text import detail_lines
from station.model.records import Record
from station.store.records import Records
from station.tui.reporting import start_report


class RecordScreen(Screen[None]):
    """Results, amendments, readings with their retakes, and where the limits come from."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("f7", "plots", "Plots"),
        Binding("f9", "report", "Report"),
        Binding("escape", "dismiss", "Back"),
    ]

    def __init__(self, record: Record, records: Records) -> None:
        super().__init__()
        self._record, self._records = record, records
        self._lines = detail_lines(record, records.amendments(record.id))
        self._plots = records.plots(record)

    def compose(self) -> ComposeResult:
        yield Static(self._lines[0], classes="heading", markup=False)
        yield VerticalScroll(Static("\n".join(self._lines[1:]), markup=False))
        yield Footer()

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return action != "plots" or bool(self._plots)

    def action_report(self) -> None:
        start_report(self.app, self._record, self._records)

    def action_plots(self) -> None:
        from station.tui.plot_screen import PlotScreen

        self.app.push_screen(PlotScreen(self._plots))
