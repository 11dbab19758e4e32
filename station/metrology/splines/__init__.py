"""Formulas for splines and keyways."""
