"""Runs a virtual gauge on a wire, and acts out the faults of a real line."""

import re
import threading
import time
from typing import TYPE_CHECKING, Self

from simulators.wires import Wire, open_wire

if TYPE_CHECKING:
    from simulators.gauge import VirtualGauge

_IDLE_SECONDS = 0.1
_SPLIT_PAUSE_SECONDS = 0.03
_LONGEST_REQUEST = 256


class Server:
    """A gauge that is answering, in a thread of its own, until `stop`."""

    def __init__(self, gauge: "VirtualGauge", wire: Wire) -> None:
        self.gauge = gauge
        self._wire = wire
        self._stopping = threading.Event()
        self._thread = threading.Thread(target=self._run, daemon=True)
        self._thread.start()

    @property
    def port(self) -> str:
        """The name that a program opens."""
        return self._wire.name

    def press_button(self) -> None:
        """Send a value unasked, as the gauge's data button does."""
        self._wire.send(self.gauge.frame(self.gauge.sense()))

    def stop(self) -> None:
        """Switch off and take the port away."""
        if not self._stopping.is_set():
            self._stopping.set()
            self._thread.join()
            self._wire.unplug()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()

    def _run(self) -> None:
        pending, pushed, pattern = b"", time.monotonic(), self.gauge.request
        while not self._stopping.is_set():
            interval = self.gauge.settings.push
            pending = pending[-_LONGEST_REQUEST:] + self._wire.receive(
                min(interval or 1, _IDLE_SECONDS)
            )
            while pattern and (request := pattern.search(pending)):
                pending = pending[request.end() :]
                self._respond(request)
            if interval and time.monotonic() - pushed >= interval:
                pushed = time.monotonic()
                self._respond(None)

    def _respond(self, request: re.Match[bytes] | None) -> None:
        gauge, wire = self.gauge, self._wire
        reply = gauge.answer(request) if request else gauge.frame(gauge.sense())
        if not reply:
            return
        fault = gauge.next_fault()
        if delay := gauge.settings.late if fault == "late" else gauge.settings.delay:
            self._stopping.wait(delay)
        if fault == "unplug":
            wire.unplug()
            self._stopping.wait(gauge.settings.late)
            wire.plug()
        elif fault == "split":
            wire.send(reply[: len(reply) // 2])
            time.sleep(_SPLIT_PAUSE_SECONDS)
            wire.send(reply[len(reply) // 2 :])
        else:
            wire.send(self._spoiled(reply, fault))

    def _spoiled(self, reply: bytes, fault: str | None) -> bytes:
        match fault:
            case "silence":
                return b""
            case "error":
                return self.gauge.error_frame()
            case "garbled":
                middle = len(reply) // 2
                return reply[:middle] + bytes([reply[middle] ^ 0xF0]) + reply[middle + 1 :]
            case "parity":
                return bytes(byte | (byte.bit_count() % 2) << 7 for byte in reply)
            case "unsolicited":
                return reply + self.gauge.frame(self.gauge.sense() + 1)
        return reply


def serve(gauge: "VirtualGauge", tcp_port: int | None, link: str | None) -> Server:
    """Put a gauge on a new wire."""
    return Server(gauge, open_wire(tcp_port, link))
