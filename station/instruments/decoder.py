"""Cuts a byte stream into frames. The events are the same however the stream is split."""

from station.instruments.driver import Driver
from station.instruments.events import Event

_PIECE_BYTES = 16384


class Decoder:
    """Holds the bytes of the frame that has not ended yet."""

    def __init__(self, driver: Driver) -> None:
        self.driver = driver
        self.pending = b""
        self._overflowed = False

    def feed(self, received: bytes) -> list[Event]:
        """Take more bytes, and return the events of every frame that they complete."""
        driver, events = self.driver, []
        if len(received) > _PIECE_BYTES:
            # Cutting frames off a long buffer would copy its rest each time.
            starts = range(0, len(received), _PIECE_BYTES)
            return [event for at in starts for event in self.feed(received[at : at + _PIECE_BYTES])]
        buffer = self.pending + received
        while buffer := buffer if self._overflowed else buffer.lstrip(driver.filler):
            length = driver.frame_length(buffer[: driver.longest_frame])
            if length is None and len(buffer) < driver.longest_frame:
                break
            size = length or driver.longest_frame
            frame, buffer = buffer[:size], buffer[size:]
            # The tail of an endless frame may look like a good one, so it is not decoded.
            decoded = driver.decode(frame) if length and not self._overflowed else []
            self._overflowed = length is None
            for event in decoded or [Event("malformed")]:
                event.raw = frame
                events.append(event)
        self.pending = buffer
        return events

    def finish(self) -> list[Event]:
        """End the stream: forget the unfinished frame, and report it if there is one."""
        pending, self.pending, self._overflowed = self.pending, b"", False
        return [Event("incomplete", raw=pending)] if pending else []
