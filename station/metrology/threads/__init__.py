"""Threads: wires and balls, the shadow under a microscope, and the virtual diameter."""
