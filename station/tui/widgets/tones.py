"""Styles for text that widgets draw themselves."""

from typing import Any, Literal

from textual.app import App

Tone = Literal["success", "warning", "error"]


def tone_style(app: App[Any], tone: Tone) -> str:
    """Follow the theme. Without colour a red would turn dark grey, and hide what matters most."""
    weight = "not bold" if tone == "success" else "bold"
    return weight if app.no_color else f"{weight} {app.theme_variables[f'text-{tone}'][:7]}"
