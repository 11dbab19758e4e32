"""Writes selected results to files that other programs read."""
