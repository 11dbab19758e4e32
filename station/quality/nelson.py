"""Nelson's eight rules, written once for whole arrays and for the live chart's newest point.

"Beyond" is strict. A signal belongs to the point that completes a full window, and repeats
while the pattern lasts.
"""

from typing import Protocol

from station.quality.control_limits import ChartDesign, Numbers


class Points(Protocol):
    """Standardised points. Each method answers for every point, or for the newest."""

    def beyond(self, line: float, side: int, window: int) -> Numbers:
        """Count the points beyond ±`line` on a side (1 or -1) in a full window; else give -1."""

    def steps(self, side: int, window: int) -> Numbers:
        """Count the rising (1) or falling (-1) ones among the last steps."""

    def turns(self, window: int) -> Numbers:
        """Count the changes of direction among the last chances for one."""


def breaks(rule: int, points: Points, width: float, run: int) -> Numbers:
    """Tell where a rule is broken. `width` is the limits' distance in σ."""
    if rule == 4:
        return points.turns(12) == 12
    if rule in (7, 8):
        window = 15 if rule == 7 else 8
        above, below = points.beyond(1, 1, window), points.beyond(1, -1, window)
        if rule == 7:
            return (above == 0) & (below == 0)
        return (above + below == window) & (above > 0) & (below > 0)
    return _on_side(rule, points, 1, width, run) | _on_side(rule, points, -1, width, run)


def _on_side(rule: int, points: Points, side: int, width: float, run: int) -> Numbers:
    if rule == 1:
        return points.beyond(width, side, 1) == 1
    if rule == 2:
        return points.beyond(0, side, run) == run
    if rule == 3:
        return points.steps(side, 5) == 5
    line, window = (2, 3) if rule == 5 else (1, 5)
    return (points.beyond(line, side, window) >= window - 1) & (points.beyond(line, side, 1) == 1)


def rule_text(rule: int, design: ChartDesign) -> str:
    """Say what a rule has seen."""
    return (
        "beyond a control limit",
        f"{design.run} in a row on one side",
        "6 in a row rising or falling",
        "14 in a row alternating",
        "2 of 3 beyond 2σ",
        "4 of 5 beyond 1σ",
        "15 in a row within 1σ",
        "8 in a row beyond 1σ, on both sides",
    )[rule - 1]
