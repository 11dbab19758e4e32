"""One port: deadlines, draining, resynchronising and reconnecting, for every driver."""

import time
from collections.abc import Callable
from dataclasses import dataclass

from station.instruments.decoder import Decoder
from station.instruments.diagnosis import explain_no_answer
from station.instruments.driver import Driver, DtrPulse, Request
from station.instruments.events import Event
from station.instruments.transport import Transport
from station.model.errors import InputError, InstrumentError

QUIET_SECONDS = 0.1
"""A line that has been silent this long is taken to be between frames."""

_TIMEOUTS_UNTIL_LOST = 4
"""A reply is given up as lost, and no longer feared as late, after this many timeouts."""
_LONGEST_WAIT_SECONDS = 0.2
_BYTES_SHOWN = 64


@dataclass(frozen=True)
class Exchange:
    """A request and what counts as its answer."""

    driver: Driver
    request: Request | None
    timeout: float
    answers: Callable[[Event], bool]


class Port:
    """A blocking conversation with what is on one line. One thread uses it at a time."""

    def __init__(self, name: str, connect: Callable[[], Transport], driver: Driver) -> None:
        self.name = name
        self._connect = connect
        self._transport: Transport | None = None
        self._decoder = Decoder(driver)
        self._heard = b""
        self._owed: list[float] = []
        """When each request was sent whose reply may still come."""
        self.stopping = False

    @property
    def in_step(self) -> bool:
        """Whether every request has been answered, so that a frame cannot be a late reply."""
        return not self._owed

    def open(self) -> None:
        """Connect, and let pass whatever the instrument says on waking."""
        if self._transport is None:
            self._transport = self._connect()
            self._wait_for_quiet(QUIET_SECONDS, at_most=3 * QUIET_SECONDS)

    def close(self) -> None:
        """Disconnect. The next use connects again."""
        transport, self._transport = self._transport, None
        self._decoder.finish()
        if transport is not None:
            transport.close()

    def drain(self) -> list[Event]:
        """Empty the input, so that nothing sent before now is taken for an answer."""
        events = self.listen(0)
        deadline = time.monotonic() + 3 * QUIET_SECONDS
        # A frame that has begun is read to its end: its tail alone might look like a value.
        while self._decoder.pending and time.monotonic() < deadline:
            events += self._decoder.feed(self._read(QUIET_SECONDS))
        self._decoder.finish()
        return events

    def listen(self, seconds: float, driver: Driver | None = None) -> list[Event]:
        """Return the next events that come unasked, or none after that long."""
        self._decoder.driver = driver or self._decoder.driver
        deadline = time.monotonic() + seconds
        while True:
            received = self._read(seconds)
            events = self._decoder.feed(received) if received else []
            seconds = deadline - time.monotonic()
            if events or seconds <= 0:
                return events

    def ask(self, exchange: Exchange) -> list[Event]:
        """Make one request and return the events that answer it, or raise InstrumentError."""
        self._decoder.driver = exchange.driver
        if self._owed:
            self._await_late_reply(exchange)
        self.drain()
        events = self._send_and_wait(exchange)
        if self._owed and (self._another_follows() or _replies(events, exchange) > 1):
            # Two replies, and no way to tell which is whose.
            return self._send_and_wait(exchange)
        return events

    def _send_and_wait(self, exchange: Exchange) -> list[Event]:
        self._send(exchange.request)
        self._heard, others = b"", []
        sent = time.monotonic()
        remaining = exchange.timeout
        while remaining > 0:
            events = self.listen(remaining)
            if any(map(exchange.answers, events)):
                return events
            others += events[:10]
            remaining = sent + exchange.timeout - time.monotonic()
        if exchange.request is not None:
            self._owed.append(sent)
        raise explain_no_answer(exchange.driver, exchange.timeout, self._heard, others)

    def _await_late_reply(self, exchange: Exchange) -> None:
        """Give the last unanswered request one more timeout, and throw its reply away."""
        deadline = self._owed[-1] + 2 * exchange.timeout
        while self._owed:
            events = self.listen(max(0, deadline - time.monotonic()))
            del self._owed[: _replies(events, exchange)]
            if time.monotonic() >= deadline:
                break
        lost = time.monotonic() - _TIMEOUTS_UNTIL_LOST * exchange.timeout
        self._owed = [sent for sent in self._owed if sent > lost]

    def _another_follows(self) -> bool:
        """Wait out the replies that are still owed, and tell whether any came."""
        # If the reply in hand is a late one, the true one needs as long again.
        lateness = time.monotonic() - self._owed[0]
        self._owed.clear()
        return self._wait_for_quiet(lateness + QUIET_SECONDS, at_most=3 * lateness)

    def _wait_for_quiet(self, seconds: float, *, at_most: float) -> bool:
        deadline, heard = time.monotonic() + at_most, False
        while self.listen(seconds):
            heard = True
            if time.monotonic() > deadline:
                break
        self.drain()
        return heard

    def _send(self, request: Request | None) -> None:
        transport = self._connected()
        try:
            if isinstance(request, DtrPulse):
                transport.set_dtr(False)
                time.sleep(request.seconds)
                transport.set_dtr(True)
            elif request:
                transport.write(request)
        except OSError as error:
            raise self._lost(error) from None

    def _read(self, seconds: float) -> bytes:
        transport = self._connected()
        try:
            received = transport.read(min(seconds, _LONGEST_WAIT_SECONDS))
        except OSError as error:
            raise self._lost(error) from None
        if received:
            self._heard = (self._heard + received)[-_BYTES_SHOWN:]
        return received

    def _connected(self) -> Transport:
        if self.stopping:
            raise InstrumentError("disconnected", "the station is closing")
        while self._transport is None:
            try:
                self.open()
            except InputError as error:
                raise InstrumentError("disconnected", f"disconnected: {error}") from None
        return self._transport

    def _lost(self, error: OSError) -> InstrumentError:
        self.close()
        return InstrumentError("disconnected", f"disconnected: port {self.name} was lost ({error})")


def _replies(events: list[Event], exchange: Exchange) -> int:
    """Count frames, not events: one frame may carry several channels."""
    return len({id(event.raw) for event in events if exchange.answers(event)})
