"""Choosing instruments and setting them up."""
