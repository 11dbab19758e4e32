"""The simulator's end of a cable: a pseudo-terminal or a loopback socket."""

import contextlib
import os
import select
import socket
import sys
from pathlib import Path
from typing import Protocol

_CHUNK_BYTES = 4096


class Wire(Protocol):
    """A cable that a program may or may not be connected to."""

    name: str
    """What that program opens."""

    def receive(self, seconds: float, *bells: socket.socket) -> bytes:
        """Wait for bytes: that long at most, and only until a bell can be read."""

    def send(self, reply: bytes) -> None:
        """Send bytes; with nobody listening they are lost."""

    def plug(self) -> None:
        """Make the port appear."""

    def unplug(self) -> None:
        """Make the port vanish."""


class SocketWire:
    """Serves one client at a time on 127.0.0.1."""

    def __init__(self, port: int) -> None:
        self._port = port
        self._client: socket.socket | None = None
        self.plug()
        self.name = f"socket://127.0.0.1:{self._port}"

    def plug(self) -> None:
        self._listener = socket.create_server(("127.0.0.1", self._port))
        self._port = self._listener.getsockname()[1]

    def unplug(self) -> None:
        self._hang_up()
        self._listener.close()

    def receive(self, seconds: float, *bells: socket.socket) -> bytes:
        end = self._client or self._listener
        if end not in select.select([end, *bells], [], [], seconds)[0]:
            return b""
        if self._client is None:
            self._client, _ = self._listener.accept()
            self._client.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            self._client.settimeout(1)
            return b""
        with contextlib.suppress(OSError):
            if received := self._client.recv(_CHUNK_BYTES):
                return received
        self._hang_up()
        return b""

    def send(self, reply: bytes) -> None:
        if self._client is not None:
            with contextlib.suppress(OSError):
                self._client.sendall(reply)

    def _hang_up(self) -> None:
        if self._client is not None:
            self._client.close()
            self._client = None


if sys.platform != "win32":
    import tty

    class TerminalWire:
        """A pty. Like a USB adapter it may come back under another name, which `link` follows."""

        def __init__(self, link: str | None) -> None:
            self._link = Path(link) if link else None
            self.plug()

        def plug(self) -> None:
            # The far end stays open here, so that the pty outlives each program that uses it.
            self._near, self._far = os.openpty()
            tty.setraw(self._far)
            os.set_blocking(self._near, False)
            self.name = os.ttyname(self._far)
            if self._link is not None:
                self._link.symlink_to(self.name)
                self.name = str(self._link)

        def unplug(self) -> None:
            if self._link is not None:
                self._link.unlink()
            os.close(self._near)
            os.close(self._far)

        def receive(self, seconds: float, *bells: socket.socket) -> bytes:
            watched = [self._near, *(bell.fileno() for bell in bells)]
            if self._near in select.select(watched, [], [], seconds)[0]:
                with contextlib.suppress(BlockingIOError):
                    return os.read(self._near, _CHUNK_BYTES)
            return b""

        def send(self, reply: bytes) -> None:
            with contextlib.suppress(BlockingIOError):
                while reply and select.select([], [self._near], [], 0.2)[1]:
                    reply = reply[os.write(self._near, reply) :]


def open_wire(tcp_port: int | None, link: str | None) -> Wire:
    """Prefer a pseudo-terminal; Windows has none."""
    if sys.platform != "win32" and tcp_port is None:
        return TerminalWire(link)
    return SocketWire(tcp_port or 0)
