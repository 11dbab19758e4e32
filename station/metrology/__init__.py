"""The formulas of measurement, as pure functions. All but `uncertainty` are internal."""
