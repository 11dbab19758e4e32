"""What the bench's and the cell's applications share: their look, their keys and their log."""

import logging
from contextlib import suppress
from pathlib import Path
from typing import ClassVar

from textual.app import App
from textual.binding import Binding, BindingType

_THEMES = {"dark": "textual-dark", "light": "textual-light"}
_KEY_NAMES = {"escape": "Esc", "ctrl+q": "Ctrl+Q", "ctrl+t": "Ctrl+T"}


class BaseApp(App[None]):
    """Dark or light, as it was last left on this store."""

    CSS_PATH = "station.tcss"
    TITLE = "gauge-station"
    ENABLE_COMMAND_PALETTE = False
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("ctrl+t", "other_theme", show=False, priority=True),
        Binding("ctrl+q", "quit", "Quit", priority=True),
    ]

    def __init__(self, data: Path, log_handler: logging.Handler) -> None:
        super().__init__()
        self._theme_file = data / "theme.txt"
        self._log_handler, self._log_handlers = log_handler, logging.root.handlers
        with suppress(OSError, UnicodeError, KeyError):
            self.theme = _THEMES[self._theme_file.read_text(encoding="utf-8").strip()]

    def on_load(self) -> None:
        # A warning written to stderr would land in the middle of the screen.
        logging.root.handlers = [self._log_handler]

    def on_unmount(self) -> None:
        logging.root.handlers = self._log_handlers

    def get_key_display(self, binding: Binding) -> str:
        """Spell a key as its cap does."""
        return _KEY_NAMES.get(binding.key) or super().get_key_display(binding).capitalize()

    def action_other_theme(self) -> None:
        name = "light" if self.current_theme.dark else "dark"
        self.theme = _THEMES[name]
        with suppress(OSError):
            self._theme_file.write_text(name, encoding="utf-8")
