"""Dimension chains. Lengths are in mm and angles in degrees."""
