"""A line that holds each part under the gauge, and repeats its command, until it is answered."""

import json
import random
import socket
import threading

import paho.mqtt.client as paho

from tests.campaign.audit import LOWER_UM, UPPER_UM
from tests.support.mosquitto import HOST

_COMMANDS, _REPLIES = "station/cell-1/command", "station/cell-1/reply"
_REPEAT_SECONDS = 0.2
_BEYOND_UM = 5


class Line:
    """A part's id is also the id of its command."""

    def __init__(self, port, gauge, seed):
        self.sizes_um = {}
        """The true size of each part that was fed."""
        self.replies = []
        """Every payload on the reply topic, in the order of arrival."""
        self.judged = 0
        self.stuttering = False
        """Whether it sends commands twice, and old ones again."""
        self._gauge = gauge
        self._parts = random.Random(f"parts {seed}")
        self._repeats = random.Random(f"repeats {seed}")
        self._sent = []
        self._answers = {}
        self._news = threading.Condition()
        self._finishing = self._closed = False
        self._client = paho.Client(paho.CallbackAPIVersion.VERSION2, "line")
        self._client.on_connect = self._subscribe
        self._client.on_message = self._receive
        self._client.reconnect_delay_set(0.05, 0.05)
        self._client.connect(HOST, port)
        self._client.loop_start()
        self._thread = threading.Thread(target=self._feed, daemon=True)
        self._thread.start()

    def retain_a_command(self):
        """It is for a part that is never fed, so that obeying it leaves a stray record."""
        command = {"id": "yesterday", "action": "measure", "part": "yesterday"}
        self._client.publish(_COMMANDS, json.dumps(command), qos=1, retain=True)

    def finish(self, patience_seconds):
        """Feed no more, and wait for the answer to the part in hand."""
        self._finishing = True
        self._thread.join(patience_seconds)

    def close(self):
        self._finishing = self._closed = True
        self._thread.join()
        self._client.disconnect()
        self._client.loop_stop()

    def _feed(self):
        size_um = None
        while not self._finishing:
            part, size_um = f"P-{len(self.sizes_um) + 1}", self._size_other_than(size_um)
            self.sizes_um[part], self._gauge.size_mm = size_um, size_um / 1000
            answer = self._ask(id=part, action="measure", part=part)
            self.judged += answer.get("verdict") in ("pass", "fail")
            if "stop" in answer:
                self._ask(id=f"reset after {part}", action="reset")

    def _size_other_than(self, last_um):
        """Neighbours differ, so that a reading booked to the wrong part always shows."""
        sizes = range(LOWER_UM - _BEYOND_UM, UPPER_UM + _BEYOND_UM + 1)
        return self._parts.choice([size for size in sizes if size != last_um])

    def _ask(self, **command):
        self._sent.append(json.dumps(command))
        while not self._closed:
            # The client would pile up what is sent while the broker is dead.
            if self._client.is_connected():
                for payload in self._with_repeats():
                    self._client.publish(_COMMANDS, payload, qos=1)
            with self._news:
                if self._news.wait_for(lambda: command["id"] in self._answers, _REPEAT_SECONDS):
                    return self._answers[command["id"]]
        return {}

    def _with_repeats(self):
        present = self._sent[-1]
        if not self.stuttering:
            return [present]
        recent, old = self._repeats.choice(self._sent[-5:]), self._repeats.choice(self._sent)
        return [recent, present, present, old]

    def _subscribe(self, client, *_):
        client.socket().setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        client.subscribe(_REPLIES, 1)

    def _receive(self, _client, _data, message):
        self.replies.append(message.payload)
        reply = json.loads(message.payload)
        # A refusal is no answer: the command was not carried out.
        if "error" not in reply:
            with self._news:
                self._answers.setdefault(reply["id"], reply)
                self._news.notify()
