"""Messages as a station of another make would send them, and a look at what was collected."""

import hashlib
import json
import sqlite3
from contextlib import closing

import paho.mqtt.publish
import psycopg

from tests.support.mosquitto import HOST


def record(sequence, store="a", **changed):
    """The least that a record may hold."""
    result = {"name": "size", "value": 24.993, "unit": "mm", "lower": 24.987, "upper": 25.0}
    result |= {"verdict": "pass", "uncertainty": None, "values": [{"place": "1", "value": 24.993}]}
    return {
        "schema": 1,
        "id": f"{store}-{sequence}",
        "station": "bench-1",
        "store": store,
        "sequence": sequence,
        "part": f"SN-{sequence}",
        "verdict": "pass",
        "results": [result],
        "readings": [{"step": "size[1]", "value": "24.993", "unit": "mm", "superseded": False}],
    } | changed


def sealed(entry):
    text = json.dumps(entry | {"hash": ""}, separators=(",", ":"))
    return text.replace('"hash":""', f'"hash":"{hashlib.sha256(text.encode()).hexdigest()}"')


def payload(message):
    message = json.dumps(message) if isinstance(message, dict) else message
    return message.encode() if isinstance(message, str) else message


def publish(port, messages, subject="result", *, retain=False):
    topic = f"station/bench-1/{subject}"
    paho.mqtt.publish.multiple([(topic, payload(one), 1, retain) for one in messages], HOST, port)


def query(place, text):
    """`place` is a data folder or a PostgreSQL URL."""
    if isinstance(place, str):
        connection = psycopg.connect(place)
    else:
        connection = sqlite3.connect(place / "collector.db")
    with closing(connection):
        return connection.execute(text).fetchall()


def count(place, table="records"):
    return query(place, f"SELECT count(*) FROM {table}")[0][0]
