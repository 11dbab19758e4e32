"""Dimension chains."""
