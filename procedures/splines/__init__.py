"""Splines and keyways."""
