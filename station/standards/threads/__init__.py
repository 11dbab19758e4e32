"""Parallel screw threads: designations and limits of size."""

from station.standards.threads.thread import Thread

__all__ = ["Thread"]
