"""Tool offsets from measured sizes. Sizes are in mm."""

import statistics
from decimal import ROUND_HALF_UP, Decimal

from station.cell.settings import FeedbackSettings
from station.cell.state import Loop, Stop


def follow(loop: Loop, rules: FeedbackSettings, deviation: Decimal | None) -> Decimal | Stop | None:
    """Take one part's deviation from the target, if it gave one; return the size correction."""
    if loop.pending is not None:
        return None
    if loop.skipping:
        # Parts that were made before the last correction say nothing of it.
        loop.skipping -= 1
        return None
    if deviation is None:
        return None
    last, loop.last = loop.last, deviation
    if rules.jump and last is not None and abs(deviation - last) >= rules.jump.base:
        loop.window.clear()
        return Stop("tool", f"{rules.result} jumped by {deviation - last:.4f} mm; check the tool")
    loop.window = [*loop.window, deviation][-rules.window :]
    correction = _correction(loop.window, rules) if len(loop.window) == rules.window else None
    if not correction:
        return None
    if rules.largest_total and abs(loop.total + correction) > rules.largest_total.base:
        return Stop("tool", f"tool {rules.tool} is corrected to its limit; change it")
    loop.total += correction
    loop.window, loop.skipping, loop.last = [], rules.in_transit, None
    return correction


def _correction(window: list[Decimal], rules: FeedbackSettings) -> Decimal | None:
    error = statistics.median(window) if rules.statistic == "median" else statistics.mean(window)
    if abs(error) <= rules.dead_band.base:
        return None
    largest, step = rules.largest_step.base, rules.step.base
    wanted = max(-largest, min(largest, -rules.gain * error))
    return (wanted / step).to_integral_value(ROUND_HALF_UP) * step
