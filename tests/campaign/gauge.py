"""A simulated micrometer on a pseudo-terminal, whose cable can be pulled at any moment."""

import random
import threading
import time

from simulators.instruments.mitutoyo_01a import Mitutoyo01A
from simulators.wires import open_wire

_SLOWEST_SECONDS = 0.004


class Gauge:
    """It measures `size_mm`, which is whatever lies under it when it is asked."""

    def __init__(self, link, seed):
        self.size_mm = 24.993
        self._plugged = True
        self._instrument = Mitutoyo01A()
        self._instrument.touching = lambda: self.size_mm
        self._random = random.Random(f"gauge {seed}")
        self._wire = open_wire(None, str(link))
        self._stopping = threading.Event()
        self._thread = threading.Thread(target=self._serve, daemon=True)
        self._thread.start()

    def unplug(self):
        self._plugged = False

    def plug(self):
        self._plugged = True

    def close(self):
        self._stopping.set()
        self._thread.join()
        self._wire.unplug()

    def _serve(self):
        while not self._stopping.is_set():
            for request in self._instrument.request.finditer(self._wire.receive(0.01)):
                if poll := self._instrument.poll.fullmatch(request[1]):
                    self._send(self._instrument.answer(poll))
            if not self._plugged:
                self._wire.unplug()
                while not self._plugged and not self._stopping.wait(0.01):
                    pass
                self._wire.plug()

    def _send(self, frame):
        """In two pieces, so that a fault can fall in the middle of a number."""
        cut = self._random.randrange(len(frame))
        self._wire.send(frame[:cut])
        time.sleep(self._random.uniform(0, _SLOWEST_SECONDS))
        if self._plugged:
            self._wire.send(frame[cut:])
