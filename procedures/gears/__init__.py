"""Inspections of gears and worms."""
