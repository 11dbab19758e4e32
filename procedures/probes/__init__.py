"""Fixtures with several probes."""
