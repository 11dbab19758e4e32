"""Formulas for cylindrical gears and worms."""
