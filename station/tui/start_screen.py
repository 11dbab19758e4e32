"""The first screen: type a designation, or choose a plan."""

from collections.abc import Awaitable, Callable
from functools import partial
from pathlib import Path
from typing import ClassVar

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import VerticalScroll
from textual.screen import Screen
from textual.widgets import Footer, Input, OptionList, Static

from station.engine.methods import methods_for, subject_of
from station.engine.procedure import Procedure, find_procedure, is_procedure_file
from station.engine.targets import example_plans, find_plans, is_plan_file, load_target
from station.exchange.text import visible
from station.model.errors import StationError
from station.plugins import load_plugins
from station.store.unfinished import StoredJournal
from station.tui.form_screen import FormScreen
from station.tui.history_screen import HistoryScreen
from station.tui.instruments_screen import InstrumentsScreen
from station.tui.measure_screen import MeasureScreen
from station.tui.register_screen import RegisterScreen
from station.tui.session import Session
from station.tui.shift import describe_interrupted
from station.tui.widgets.status_line import StatusLine

Choice = tuple[str, Callable[[], Awaitable[None]]]


class StartScreen(Screen[None]):
    """The focus stays in the field; the arrow keys move in the list under it."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("down", "move(1)", show=False),
        Binding("up", "move(-1)", show=False),
        Binding("pagedown", "page(1)", show=False),
        Binding("pageup", "page(-1)", show=False),
        Binding("f3", "history", "History"),
        Binding("f4", "instruments", "Gauges"),
        Binding("f6", "register", "Register"),
    ]

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._field = Input(placeholder="25h6    25 +0.02/-0.01    M12-6g    or a file name")
        self._problem = Static(classes="problem", markup=False)
        # A sheet may have more wrong rows than the screen has lines.
        self._problem_view = VerticalScroll(self._problem, can_focus=False)
        self._problem_view.set_styles("height: auto; max-height: 50%;")
        self._problem.set_styles("max-height: 1000;")
        self._list = OptionList()
        self._list.can_focus = False
        self._choices: list[Choice] = []
        self._offered_for = ""

    def compose(self) -> ComposeResult:
        yield Static(
            visible(f"gauge-station │ {self._session.workplace.bench.id}"),
            classes="heading",
            markup=False,
        )
        yield Static(
            "Type what the drawing says, or choose with the arrow keys. Then press Enter.",
            classes="hint",
        )
        yield from (
            self._field,
            self._problem_view,
            self._list,
            StatusLine(self._session.workplace),
            Footer(),
        )

    def on_screen_resume(self) -> None:
        self._offer_everything()

    def on_input_changed(self) -> None:
        if self._offered_for not in ("", self._field.value.strip()):
            self._offer_everything()

    async def on_input_submitted(self) -> None:
        text = self._field.value.strip()
        if text != self._offered_for:
            await self._attempt(partial(self._interpret, text))
        elif self._list.highlighted is not None:
            await self._attempt(self._choices[self._list.highlighted][1])

    async def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        await self._attempt(self._choices[event.option_index][1])

    def action_move(self, by: int) -> None:
        self._list.highlighted = ((self._list.highlighted or 0) + by) % len(self._choices)

    def action_page(self, by: int) -> None:
        view = self._problem_view
        view.scroll_relative(y=by * view.size.height, animate=False)

    def action_history(self) -> None:
        self.app.push_screen(HistoryScreen(self._session))

    def action_instruments(self) -> None:
        self.app.push_screen(InstrumentsScreen(self._session.workplace.rack))

    def action_register(self) -> None:
        self.app.push_screen(RegisterScreen(self._session.workplace.store))

    def _offer_everything(self) -> None:
        workplace = self._session.workplace
        choices: list[Choice] = [
            (f"Resume     {describe_interrupted(run)}", partial(self._resume, run))
            for run in workplace.interrupted()
        ]
        homes = [Path(), *([workplace.bench.path.parent] if workplace.bench.path else [])]
        own = find_plans(folder for home in homes for folder in (home, home / "plans"))
        choices += [(f"Plan       {path}", partial(self._open_plan, path)) for path in own]
        choices += [
            (f"Procedure  {name}: {found.title}", partial(self._open_form, found, None))
            for name, found in load_plugins("procedure").items()
        ]
        choices += [
            (f"Example    {path.name}", partial(self._open_plan, path))
            for path in find_plans([example_plans()])
        ]
        self._offer(choices, "")

    def _offer(self, choices: list[Choice], text: str) -> None:
        self._choices, self._offered_for = choices, text
        self._list.set_options(Text(visible(label)) for label, _ in choices)
        self._list.highlighted = 0

    async def _attempt(self, action: Callable[[], Awaitable[None]]) -> None:
        self._problem.update("")
        try:
            await action()
        except StationError as error:
            self._problem.update(str(error))

    async def _interpret(self, text: str) -> None:
        if is_procedure_file(text):
            await self._open_form(find_procedure(text), None)
        elif is_plan_file(name := text.strip("\"'")):
            # A path that is copied or dragged from a file manager comes in quotes.
            await self._open_plan(Path(name))
        else:
            methods = await methods_for(text, self._session.workplace.bench)
            if len(methods) == 1:
                await self._open_form(methods[0], text)
            else:
                self._offer(
                    [
                        (f"{one.title} ({one.name})", partial(self._open_form, one, text))
                        for one in methods
                    ],
                    text,
                )

    async def _open_form(self, procedure: Procedure, designation: str | None) -> None:
        subject = subject_of(procedure)
        self.app.push_screen(
            FormScreen(
                self._session, procedure, {subject: designation} if subject and designation else {}
            )
        )

    async def _open_plan(self, path: Path) -> None:
        plan = load_target(str(path), {})
        await self._session.workplace.prepare(plan, unattended=False)
        self.app.push_screen(MeasureScreen(self._session, plan))

    async def _resume(self, run: StoredJournal) -> None:
        execution = self._session.workplace.resume(run)
        await self._session.workplace.prepare(execution.plan, unattended=False)
        self.app.push_screen(MeasureScreen(self._session, execution.plan, resume=execution))
