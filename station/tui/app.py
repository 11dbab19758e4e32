"""The terminal application."""

import logging
from typing import ClassVar

from textual.app import App
from textual.binding import Binding, BindingType

from station.engine.plan import Plan
from station.model.records import Trace
from station.tui.measure_screen import MeasureScreen
from station.tui.session import Session
from station.tui.start_screen import StartScreen
from station.workplace import Workplace


class StationApp(App[None]):
    """Opens on the choice of plans, or on one plan that was named on the command line."""

    CSS_PATH = "station.tcss"
    TITLE = "gauge-station"
    ENABLE_COMMAND_PALETTE = False
    BINDINGS: ClassVar[list[BindingType]] = [Binding("ctrl+q", "quit", "Quit", priority=True)]

    def __init__(
        self,
        workplace: Workplace,
        *,
        plan: Plan | None = None,
        part: str | None = None,
        trace: Trace | None = None,
    ) -> None:
        super().__init__()
        self.session = Session(workplace, trace or Trace())
        self._plan = plan
        self._part = part
        self._log_handlers = logging.root.handlers

    def on_mount(self) -> None:
        # A warning written to stderr would land in the middle of the screen.
        logging.root.handlers = [_Notifier(self)]
        if self._plan is None:
            self.push_screen(StartScreen(self.session))
        else:
            self.push_screen(
                MeasureScreen(self.session, self._plan, part=self._part), lambda _: self.exit()
            )

    def on_unmount(self) -> None:
        logging.root.handlers = self._log_handlers


class _Notifier(logging.Handler):
    def __init__(self, app: App[None]) -> None:
        super().__init__(logging.WARNING)
        self._app = app

    def emit(self, record: logging.LogRecord) -> None:
        self._app.notify(record.getMessage(), severity="warning", markup=False)
