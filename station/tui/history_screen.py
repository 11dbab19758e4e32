"""The newest records, or those of one part."""

from typing import ClassVar

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.screen import Screen
from textual.widgets import DataTable, Footer, Input, Static

from station.exchange.text import listing_cells
from station.model.errors import StoreError
from station.model.records import Record
from station.store.records import read_record
from station.tui.record_screen import RecordScreen
from station.tui.reporting import start_report
from station.tui.session import Session

_ROWS_SHOWN = 200


class HistoryScreen(Screen[None]):
    """Typing or scanning a part id narrows the list; Enter opens the marked record."""

    AUTO_FOCUS = "Input"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("down", "move(1)", show=False),
        Binding("up", "move(-1)", show=False),
        Binding("pagedown", "move(15)", show=False),
        Binding("pageup", "move(-15)", show=False),
        Binding("f9", "report", "Report"),
        Binding("escape", "dismiss", "Back"),
    ]

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._store = session.workplace.store
        self._records: list[Record] = []
        self._table: DataTable[Text] = DataTable(cursor_type="row")
        self._table.can_focus = False

    def compose(self) -> ComposeResult:
        yield Static("History, newest first", classes="heading")
        yield Input(placeholder="A whole part id finds its records. Enter opens the marked one.")
        yield from (self._table, Footer())

    def on_mount(self) -> None:
        self._table.add_columns("Record", "Finished", "Part", "Plan", "Verdict")
        self._fill("")

    def on_input_changed(self, event: Input.Changed) -> None:
        self._fill(event.value.strip())

    def on_input_submitted(self) -> None:
        self._table.action_select_cursor()

    def on_data_table_row_selected(self, event: DataTable.RowSelected) -> None:
        record = self._records[event.cursor_row]
        self.app.push_screen(RecordScreen(record, self._store.records))

    def action_report(self) -> None:
        if self._records:
            start_report(self.app, self._records[self._table.cursor_row], self._store.records)

    def action_move(self, by: int) -> None:
        self._table.move_cursor(row=max(0, self._table.cursor_row + by))

    def _fill(self, part: str) -> None:
        records = self._store.records
        try:
            self._records = [
                read_record(body) for body in records.bodies(part=part, last=_ROWS_SHOWN)
            ][::-1]
        except StoreError as error:
            self.notify(str(error), severity="error", markup=False)
        self._table.clear()
        self._table.add_rows(
            map(Text, listing_cells(one, records.amendments(one.id))) for one in self._records
        )
