"""Quantities, limits, verdicts, records and errors: the words that every other layer uses."""
