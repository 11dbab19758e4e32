"""What the station needs from a connection."""

from typing import Protocol


class Transport(Protocol):
    """An open connection. Every method raises OSError once the far end is gone."""

    def read(self, seconds: float) -> bytes:
        """Wait that long at most for a first byte, and return all that has come."""

    def write(self, request: bytes, *, answered: bool = True) -> None:
        """Send bytes. A bus such as GPIB has to know whether a reply is due."""

    def set_dtr(self, on: bool) -> None:
        """Switch the DTR line."""

    def close(self) -> None:
        """Let the port go."""
