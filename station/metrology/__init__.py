"""The formulas of measurement, as pure functions."""
