"""Command to reply, beside a bare script with the same poll, one synced commit and one publish."""

import statistics
import sys
import time
from collections.abc import Iterator
from pathlib import Path

from benchmarks._cell import Line, broker, gauge, process, write_cell
from benchmarks._harness import Figure

_COMMANDS = 1500
_PAUSE_SECONDS = 0.002
_BARE = r"""
import json, socket, sqlite3, sys, uuid
import paho.mqtt.client as paho, serial
gauge = serial.Serial(sys.argv[2], timeout=1)
store = sqlite3.connect(sys.argv[3], isolation_level=None)
store.executescript('''PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL;
    CREATE TABLE parts (command TEXT PRIMARY KEY, body TEXT)''')
def measure(client, _, message):
    command = json.loads(message.payload)
    gauge.write(b"M0\r\n")
    size = float(gauge.read(14)[3:])
    verdict = "pass" if 24.987 <= size <= 25 else "fail"
    reply = {"id": command["id"], "verdict": verdict, "record": str(uuid.uuid4())}
    row = command["id"], json.dumps(reply | {"size": size})
    store.execute("INSERT INTO parts VALUES (?, ?)", row)
    client.publish("station/bare/reply", json.dumps(reply), qos=1)
client = paho.Client(paho.CallbackAPIVersion.VERSION2)
client.on_message = measure
client.connect("127.0.0.1", int(sys.argv[1]))
client.socket().setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
client.subscribe("station/bare/command", qos=1)
client.publish("station/bare/status", '{"state": "ready"}', qos=1, retain=True)
client.loop_forever()
"""


def measure(folder: Path) -> Iterator[Figure]:
    """Yield this benchmark's rows."""
    with (
        broker(folder) as port,
        gauge(1) as ours,
        gauge(1) as theirs,
        process(*write_cell(folder, "cell", port, ours, 1)),
        process(sys.executable, "-c", _BARE, port, theirs.port, folder / "bare.db"),
    ):
        lines = Line(port, "cell"), Line(port, "bare")
        # They take turns command by command, so that other load falls on both alike.
        trips = [[_after_a_pause(line) for line in lines] for _ in range(_COMMANDS)]
    cell, bare = (statistics.quantiles(times, n=100) for times in zip(*trips, strict=True))
    for name, index in (("median", 49), ("99th percentile", 98)):
        title = f"Command to reply, {name}"
        yield Figure(title, "ms", cell[index], bare[index], "a bare script", at_most=2)


def _after_a_pause(line: Line) -> float:
    """The cell publishes its record after its reply, and that must not slow the other down."""
    time.sleep(_PAUSE_SECONDS)
    line.settle()
    return line.round_trip()
