"""Runs a virtual gauge on a wire, and acts out the faults of a real line."""

import re
import socket
import threading
import time
from collections import deque
from contextlib import suppress
from typing import TYPE_CHECKING, Self

from simulators.wires import Wire, open_wire

if TYPE_CHECKING:
    from simulators.gauge import VirtualGauge

_IDLE_SECONDS = 0.1
_WATCH_SECONDS = 0.002
_SPLIT_PAUSE_SECONDS = 0.03
_LONGEST_REQUEST = 256


class Server:
    """A gauge that is answering, in a thread of its own, until `stop`."""

    def __init__(self, gauge: "VirtualGauge", wire: Wire) -> None:
        self.gauge = gauge
        self._wire = wire
        self._plugged = True
        # Callers press the button while the thread answers; this guards the gauge and the wire.
        self._lock = threading.RLock()
        self._presses: deque[bytes] = deque()
        self._bell, self._bell_push = socket.socketpair()
        self._bell.setblocking(False)
        self._stopping = threading.Event()
        self._thread = threading.Thread(target=self._run, daemon=True)
        self._thread.start()

    @property
    def port(self) -> str:
        """The name that a program opens."""
        return self._wire.name

    def send(self, frame: bytes) -> None:
        """Send these bytes unasked; while the cable is out they are lost."""
        with self._lock:
            if self._plugged:
                self._wire.send(frame)

    def press_button(self, channel: str | None = None) -> None:
        """Send a value unasked, as the gauge's data button does.

        On a gauge that cannot be asked, a press counts as a request and can have a fault.
        """
        gauge = self.gauge
        with self._lock:
            asked, gauge.channel = gauge.channel, channel or gauge.channel
            frame = gauge.frame(gauge.sense())
            gauge.channel = asked
        if gauge.request is None and gauge.settings.fault:
            # Faults take time and can close the wire, so the thread acts them out.
            self._presses.append(frame)
            self._bell_push.send(b"!")
        else:
            self.send(frame)

    def stop(self) -> None:
        """Switch off and take the port away."""
        if not self._stopping.is_set():
            self._stopping.set()
            self._bell_push.close()
            self._thread.join()
            self._bell.close()
            self._unplug()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()

    def _run(self) -> None:
        gauge, pending, pushed = self.gauge, b"", time.monotonic()
        while not self._stopping.is_set():
            received = self._wire.receive(self._patience(pending), self._bell)
            if gauge.request_gap and not received:
                pending = b""
            pending = self._take_requests(pending[-_LONGEST_REQUEST:] + received)
            self._take_presses()
            with self._lock:
                if gauge.watching:
                    gauge.watch()
            if gauge.settings.push and time.monotonic() - pushed >= gauge.settings.push:
                pushed = time.monotonic()
                with self._lock:
                    frame = gauge.frame(gauge.sense())
                self._deliver(frame)

    def _patience(self, pending: bytes) -> float:
        gauge = self.gauge
        if pending and gauge.request_gap:
            return gauge.request_gap
        return min(gauge.settings.push or 1, _WATCH_SECONDS if gauge.watching else _IDLE_SECONDS)

    def _take_requests(self, pending: bytes) -> bytes:
        while self.gauge.request and (request := self.gauge.request.search(pending)):
            pending = pending[request.end() :]
            self._respond(request)
        return pending

    def _take_presses(self) -> None:
        if self.gauge.request is None:
            with suppress(BlockingIOError):
                self._bell.recv(1)
                while self._presses:
                    self._deliver(self._presses.popleft())

    def _respond(self, request: re.Match[bytes]) -> None:
        gauge = self.gauge
        poll = gauge.poll.fullmatch(request[1]) if gauge.poll else request
        with self._lock:
            reply = gauge.answer(poll) if poll else gauge.obey(request[1])
        if reply:
            self._deliver(reply, is_value=poll is not None)

    def _deliver(self, reply: bytes, *, is_value: bool = True) -> None:
        settings = self.gauge.settings
        fault = self.gauge.next_fault() if is_value else None
        if delay := settings.late if fault == "late" else settings.delay:
            self._stopping.wait(delay)
        if fault == "unplug":
            self._unplug()
            self._stopping.wait(settings.late)
            with self._lock:
                self._wire.plug()
                self._plugged = True
        elif fault == "split":
            self.send(reply[: len(reply) // 2])
            time.sleep(_SPLIT_PAUSE_SECONDS)
            self.send(reply[len(reply) // 2 :])
        else:
            with self._lock:
                self.send(self._spoiled(reply, fault))

    def _unplug(self) -> None:
        with self._lock:
            self._plugged = False
            self._wire.unplug()

    def _spoiled(self, reply: bytes, fault: str | None) -> bytes:
        match fault:
            case "silence":
                return b""
            case "error":
                return self.gauge.error_frame()
            case "garbled":
                return self.gauge.garbled(reply)
            case "parity":
                return bytes(byte | (byte.bit_count() % 2) << 7 for byte in reply)
            case "unsolicited":
                return reply + self.gauge.frame(self.gauge.sense() + 1)
        return reply


def serve(gauge: "VirtualGauge", tcp_port: int | None, link: str | None) -> Server:
    """Put a gauge on a new wire."""
    return Server(gauge, open_wire(tcp_port, link))
