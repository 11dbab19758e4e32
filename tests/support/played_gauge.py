"""A gauge played from a script of raw bytes, with no knowledge of any protocol."""

import threading
import time

from simulators.wires import open_wire


class PlayedGauge:
    """Each request gets the next reply, and the last reply is repeated.

    A reply is bytes, or a list of bytes and pauses in seconds.
    """

    def __init__(self, *replies, tcp=False, link=None):
        self.replies = list(replies)
        self.requests = []
        self.wire = open_wire(0 if tcp else None, link)
        self.port = self.wire.name
        self._stopping = threading.Event()
        self._thread = threading.Thread(target=self._play, daemon=True)
        self._thread.start()

    def send(self, frame):
        self.wire.send(frame)

    def stop(self):
        if not self._stopping.is_set():
            self._stopping.set()
            self._thread.join()
            self.wire.unplug()

    def _play(self):
        while not self._stopping.is_set():
            if request := self.wire.receive(0.02):
                self.requests.append(request)
                reply = self.replies.pop(0) if len(self.replies) > 1 else self.replies[0]
                for piece in reply if isinstance(reply, list) else [reply]:
                    if isinstance(piece, bytes):
                        self.wire.send(piece)
                    else:
                        time.sleep(piece)
