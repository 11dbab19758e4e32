"""What the station needs from a connection."""

from typing import Protocol


class Transport(Protocol):
    """An open connection. Every method raises OSError once the far end is gone."""

    def read(self, seconds: float) -> bytes:
        """Wait that long at most for a first byte, and return all that has come."""

    def write(self, request: bytes) -> None:
        """Send bytes."""

    def set_dtr(self, on: bool) -> None:
        """Switch the DTR line."""

    def close(self) -> None:
        """Let the port go."""
