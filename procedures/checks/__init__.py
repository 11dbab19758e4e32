"""Checks of the lab's own instruments and gauges."""
