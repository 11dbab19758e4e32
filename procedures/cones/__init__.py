"""Cones, angles, and sizes that are measured indirectly."""
