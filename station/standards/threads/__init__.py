"""Parallel screw threads: designations and limits of size."""

from station.standards.threads.reader import describe_threads, read_threads
from station.standards.threads.thread import Thread

__all__ = ["Thread", "describe_threads", "read_threads"]
