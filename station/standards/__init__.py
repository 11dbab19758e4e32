"""From what a drawing says to limits."""

from station.standards.callout import Callout
from station.standards.own_tables.search import tables_in
from station.standards.reader import read_callout
from station.standards.sizes import Size
from station.standards.threads import Thread

__all__ = ["Callout", "Size", "Thread", "read_callout", "tables_in"]
