"""Screw threads."""
