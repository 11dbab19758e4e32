"""One line with each instrument, the broker and the backlog."""

from textual.widgets import Static

from station.exchange.text import visible
from station.model.errors import StoreError
from station.workplace import Workplace

_REFRESH_SECONDS = 0.5


class StatusLine(Static):
    """The broker comes first, so that many instruments cannot push the backlog out of sight."""

    def __init__(self, workplace: Workplace) -> None:
        super().__init__(markup=False)
        self._workplace = workplace

    def on_mount(self) -> None:
        self._look()
        self.set_interval(_REFRESH_SECONDS, self._look)

    def _look(self) -> None:
        workplace = self._workplace
        cabled = workplace.rack.instruments
        states = [
            f"{role}: {cabled[role].state if role in cabled else 'typed'}"
            for role in workplace.bench.instruments
        ]
        text = visible(" │ ".join([self._broker(), *(states or ["values are typed"])]))
        if text != self.content:
            self.update(text, layout=False)

    def _broker(self) -> str:
        publisher = self._workplace.publisher
        if publisher is None:
            return "no broker"
        try:
            backlog = f"backlog {len(self._workplace.store.outbox)}"
        except StoreError:
            backlog = "store unreadable"
        return f"broker: {'online' if publisher.connected else 'OFFLINE'} │ {backlog}"
