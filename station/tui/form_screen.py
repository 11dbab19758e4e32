"""The form that is generated from a procedure's parameters."""

from collections.abc import Mapping
from typing import ClassVar

from textual import events
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal, VerticalScroll
from textual.screen import Screen
from textual.suggester import SuggestFromList
from textual.widgets import Footer, Input, Label, Static

from station.engine.plan import single_plan
from station.engine.procedure import Procedure
from station.engine.rules import Rules
from station.exchange.text import visible
from station.model.errors import StationError
from station.model.settings import describe
from station.tui.measure_screen import MeasureScreen
from station.tui.session import Session


class FormScreen(Screen[None]):
    """One line for each parameter. Enter starts measuring from any of them."""

    AUTO_FOCUS = "Input"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("down", "app.focus_next", "Next field", priority=True),
        Binding("up", "app.focus_previous", show=False, priority=True),
        Binding("escape", "dismiss", "Back"),
    ]

    def __init__(self, session: Session, procedure: Procedure, given: Mapping[str, str]) -> None:
        super().__init__()
        self._session = session
        self._procedure = procedure
        self._fields = {
            field.name: field for field in (*describe(procedure.parameters), *describe(Rules))
        }
        self._inputs = {
            name: Input(
                given.get(name, field.default),
                placeholder="required" if field.required else "",
                suggester=SuggestFromList(field.choices),
                name=name,
                compact=True,
            )
            for name, field in self._fields.items()
        }
        self._help = Static(id="help", classes="hint", markup=False)
        self._problem = Static(classes="problem", markup=False)

    def compose(self) -> ComposeResult:
        yield Static(visible(self._procedure.title), classes="heading", markup=False)
        with VerticalScroll(can_focus=False):
            for name, entry in self._inputs.items():
                yield Horizontal(Label(name.replace("_", " "), markup=False), entry)
        yield from (self._problem, self._help)
        yield Static("Press Enter to start measuring.", classes="hint")
        yield Footer()

    def on_descendant_focus(self, event: events.DescendantFocus) -> None:
        if field := self._fields.get(event.widget.name or ""):
            self._help.update(field.explanation)

    async def on_key(self, event: events.Key) -> None:
        if event.key == "enter" and not self._inputs:
            await self.on_input_submitted()

    async def on_input_submitted(self) -> None:
        settings = {
            name: entry.value.strip() for name, entry in self._inputs.items() if entry.value.strip()
        }
        try:
            plan = single_plan(self._procedure, settings)
            await self._session.workplace.prepare(plan, unattended=False)
        except StationError as error:
            self._problem.update(str(error))
        else:
            if self.is_current:
                self.app.switch_screen(MeasureScreen(self._session, plan))
