"""Tolerances of form and position, as numbers or by the grades of GOST 24643."""

from station.standards.form.tolerance import FormTolerance

__all__ = ["FormTolerance"]
