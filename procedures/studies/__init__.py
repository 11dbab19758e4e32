"""Gauge studies that the station guides."""
