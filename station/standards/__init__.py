"""From what a drawing says to limits. Only the names in `__all__` are public."""

from station.standards.callout import Callout
from station.standards.reader import read_callout
from station.standards.sizes import Size
from station.standards.threads import Thread

__all__ = ["Callout", "Size", "Thread", "read_callout"]
