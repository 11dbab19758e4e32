"""The gauge register, and one gauge with its history."""

from typing import ClassVar

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import VerticalScroll
from textual.screen import Screen
from textual.widgets import DataTable, Footer, Input, Static

from station.exchange.register.text import (
    HEADINGS,
    SOON_DAYS,
    drift_plot,
    falling_due,
    gauge_cells,
    gauge_lines,
    reverse_lines,
)
from station.exchange.text import visible
from station.model.entries import local_day
from station.model.errors import StationError, StoreError
from station.model.gauges import Gauge
from station.store.gauge_drift import drifts
from station.store.gauge_trace import doubts, reverse_trace
from station.store.store import Store

_WIDEST_CELL = 20


class RegisterScreen(Screen[None]):
    """What needs a calibration comes first. Typing or scanning narrows the list."""

    DEFAULT_CSS = "RegisterScreen DataTable { height: 1fr; }"
    AUTO_FOCUS = "Input"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("down", "move(1)", show=False),
        Binding("up", "move(-1)", show=False),
        Binding("pagedown", "move(15)", show=False),
        Binding("pageup", "move(-15)", show=False),
        Binding("escape", "dismiss", "Back"),
    ]

    def __init__(self, store: Store) -> None:
        super().__init__()
        self._store = store
        self._gauges: list[Gauge] = []
        self._shown: list[Gauge] = []
        self._heading = Static("Gauge register", classes="heading")
        self._table: DataTable[Text] = DataTable(cursor_type="row")
        self._table.can_focus = False

    def compose(self) -> ComposeResult:
        yield self._heading
        yield Input(
            placeholder="Type an id, a kind or a serial number. Enter opens the marked one."
        )
        yield from (self._table, Footer())

    def on_mount(self) -> None:
        self._table.add_columns(*HEADINGS)
        try:
            gauges = self._store.gauges.all()
        except StoreError as error:
            self.notify(str(error), severity="error", markup=False)
            return
        due = falling_due(gauges, local_day(), SOON_DAYS)
        self._gauges = list({gauge.id: gauge for gauge in (*due, *gauges)}.values())
        count = f"{len(due)} of {len(gauges)} need a calibration within {SOON_DAYS} days"
        about = count if gauges else "empty; fill it with 'station gauges import'"
        self._heading.update(f"Gauge register │ {about}")
        self._fill("")

    def on_input_changed(self, event: Input.Changed) -> None:
        self._fill(event.value.strip().casefold())

    def on_input_submitted(self) -> None:
        self._table.action_select_cursor()

    def on_data_table_row_selected(self, event: DataTable.RowSelected) -> None:
        self.app.push_screen(GaugeScreen(self._store, self._shown[event.cursor_row].id))

    def action_move(self, by: int) -> None:
        self._table.move_cursor(row=max(0, self._table.cursor_row + by))

    def _fill(self, wanted: str) -> None:
        today = local_day()
        found = [
            one for one in self._gauges if wanted in " ".join(gauge_cells(one, today)).casefold()
        ]
        self._shown = sorted(found, key=lambda gauge: gauge.id.casefold() != wanted)
        self._table.clear()
        for gauge in self._shown:
            style = "bold red" if gauge.objection(today) else ""
            cells = [Text(visible(cell), style) for cell in gauge_cells(gauge, today)]
            for cell in cells[1:]:
                cell.truncate(_WIDEST_CELL, overflow="ellipsis")
            self._table.add_row(*cells)


class GaugeScreen(Screen[None]):
    """The entry, its drift and its history, and after a failure the parts that it passed."""

    DEFAULT_CSS = "GaugeScreen VerticalScroll { height: 1fr; padding: 0 1; }"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("f6", "trace", "Parts / history"),
        Binding("f7", "plots", "Drift"),
        Binding("escape", "dismiss", "Back"),
    ]

    def __init__(self, store: Store, gauge_id: str) -> None:
        super().__init__()
        gauge, events = store.gauges.require(gauge_id), store.gauges.history(gauge_id)
        self._store, self._gauge_id = store, gauge_id
        self._lines = gauge_lines(gauge, events, local_day())
        self._plots = [drift_plot(drift) for drift in drifts(gauge, events)]
        self._has_failed = bool(doubts(events))
        self._shows_parts = False
        self._body = Static("\n".join(self._lines[1:]), markup=False)

    def compose(self) -> ComposeResult:
        yield Static(self._lines[0], classes="heading", markup=False)
        yield from (VerticalScroll(self._body), Footer())

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return {"plots": bool(self._plots), "trace": self._has_failed}.get(action, True)

    def action_trace(self) -> None:
        self._shows_parts, lines = not self._shows_parts, self._lines[1:]
        try:
            if self._shows_parts:
                lines = reverse_lines(reverse_trace(self._store, self._gauge_id))
        except StationError as error:
            lines = [str(error)]
        self._body.update("\n".join(lines))

    def action_plots(self) -> None:
        from station.tui.plot_screen import PlotScreen

        self.app.push_screen(PlotScreen(self._plots))
