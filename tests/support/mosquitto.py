"""A real Mosquitto on a loopback port, and subscribers that share no code with the station."""

import getpass
import json
import os
import shutil
import signal
import socket
import subprocess
import threading
import uuid
from contextlib import suppress

import paho.mqtt.client as paho
import pytest

from tests.support.waiting import wait_until

HOST = "127.0.0.1"
_MARKS = "marks"


def server_is_missing(reason):
    if os.environ.get("STATION_TEST_REQUIRE_SERVERS") == "1":
        pytest.fail(reason)
    pytest.skip(reason)


def find_program(name):
    if os.name != "posix":
        pytest.skip("the tests work Mosquitto by POSIX signals")
    program = shutil.which(name) or shutil.which(name, path="/usr/sbin:/usr/local/sbin")
    if program is None:
        server_is_missing(f"{name} is not installed; install Mosquitto to run this test")
    return program


def reserve_port():
    """Bound and not listening: it refuses connections, and no other test is given its number."""
    holder = socket.socket()
    holder.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
    holder.bind((HOST, 0))
    return holder


class Mosquitto:
    """The station uses `port`, which `restart` can guard; subscribers have an open one."""

    def __init__(self, folder):
        self._program = find_program("mosquitto")
        self.folder = folder
        self._holders = [reserve_port(), reserve_port()]
        self.port, self._open_port = (holder.getsockname()[1] for holder in self._holders)
        self.url = f"mqtt://{HOST}:{self.port}"
        self._process = None
        self._subscribers = []

    def start(self, *settings):
        """`settings` are lines of mosquitto.conf for the station's listener."""
        lines = [
            "per_listener_settings true",
            f"user {getpass.getuser()}",
            "set_tcp_nodelay true",
            "max_queued_messages 100000",
            "persistence true",
            f"persistence_location {self.folder}/",
            f"listener {self.port} {HOST}",
            *(settings or ["allow_anonymous true"]),
            f"listener {self._open_port} {HOST}",
            "allow_anonymous true",
        ]
        configuration, log = self.folder / "mosquitto.conf", self.folder / "mosquitto.log"
        configuration.write_text("\n".join(lines) + "\n", encoding="utf-8")
        with log.open("w", encoding="utf-8") as output:
            self._process = subprocess.Popen([self._program, "-c", configuration], stderr=output)
        wait_until(
            lambda: (
                " running" in log.read_text(encoding="utf-8") or self._process.poll() is not None
            )
        )
        assert self._process.poll() is None, log.read_text(encoding="utf-8")

    def stop(self):
        """Subscriptions, and what is queued for them, are there again after `start`."""
        # Mosquitto can miss a signal that comes just as it says that it is running.
        while self._process is not None:
            self._process.terminate()
            self.thaw()
            with suppress(subprocess.TimeoutExpired):
                self._process.wait(timeout=2)
                self._process = None

    def kill(self):
        """Sessions, queues and retained messages since the last `stop` are lost."""
        self._process.kill()
        self._process.wait()
        self._process = None

    def restart(self, *settings):
        self.stop()
        self.start(*settings)

    def freeze(self):
        self._process.send_signal(signal.SIGSTOP)

    def thaw(self):
        self._process.send_signal(signal.SIGCONT)

    def password_file(self, user, password):
        path = self.folder / "passwords"
        subprocess.run(
            [find_program("mosquitto_passwd"), "-c", "-b", path, user, password], check=True
        )
        return path

    def subscribe(self, topic="#"):
        self._subscribers.append(Subscriber(self._open_port, topic))
        return self._subscribers[-1]

    def close(self):
        for subscriber in self._subscribers:
            subscriber.close()
        self.stop()
        for holder in self._holders:
            holder.close()


class Subscriber:
    """Keeps its session, so it misses nothing while the broker restarts."""

    def __init__(self, port, topic):
        self.messages = []
        self._marks = set()
        subscribed = threading.Event()
        self._client = paho.Client(
            paho.CallbackAPIVersion.VERSION2, uuid.uuid4().hex, clean_session=False
        )
        self._client.on_message = self._receive
        self._client.on_subscribe = lambda *_: subscribed.set()
        self._client.reconnect_delay_set(0.05, 0.05)
        self._client.connect(HOST, port)
        self._client.subscribe([(topic, 1), (_MARKS, 1)])
        self._client.loop_start()
        wait_until(subscribed.is_set)

    def on(self, subject):
        """The messages so far whose topic ends with `subject`."""
        return [one for one in list(self.messages) if one.topic.endswith(f"/{subject}")]

    def json(self, subject):
        return [json.loads(message.payload) for message in self.on(subject)]

    def records(self):
        """The results so far, each at its first arrival."""
        return list({record["id"]: record for record in self.json("result")}.values())

    def publish(self, topic, payload, *, retain=False):
        self._client.publish(topic, payload, qos=1, retain=retain)

    def catch_up(self):
        """Wait for all that the broker has accepted so far, by sending a message after it."""
        mark = uuid.uuid4().hex.encode()
        wait_until(self._client.is_connected)
        self._client.publish(_MARKS, mark, qos=1)
        wait_until(lambda: mark in self._marks)
        return self

    def close(self):
        self._client.disconnect()
        self._client.loop_stop()

    def _receive(self, _client, _data, message):
        if message.topic == _MARKS:
            self._marks.add(message.payload)
        else:
            self.messages.append(message)
