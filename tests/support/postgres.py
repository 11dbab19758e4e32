"""A real PostgreSQL, which listens only on a socket in a temporary folder."""

import os
import shutil
import signal
import subprocess
import tempfile
import uuid
from pathlib import Path

import psycopg

from tests.support.mosquitto import server_is_missing
from tests.support.waiting import wait_until


def _programs():
    """Debian keeps the server's programs off the path."""
    found = shutil.which("initdb") or max(
        Path("/usr/lib/postgresql").glob("*/bin/initdb"), default=None
    )
    if found is None or os.name != "posix":
        server_is_missing("initdb is not installed; install PostgreSQL to run this test")
    return Path(found).resolve().parent


class Postgres:
    def __init__(self):
        self._programs = _programs()
        # Not under pytest's folder, which only its owner may enter and is too long for a socket.
        self.folder = Path(tempfile.mkdtemp(prefix="postgres-"))
        self._options = {"cwd": self.folder}
        if os.geteuid() == 0:
            # PostgreSQL refuses to run as root.
            shutil.chown(self.folder, "nobody")
            self._options |= {"user": "nobody", "group": 65534, "extra_groups": []}
        self._process = None
        self.url = self._url("postgres")

    def create(self):
        command = [self._programs / "initdb", "-D", "data", "-U", "plant", "-A", "trust"]
        command += ["-E", "UTF8", "--no-locale", "--no-sync"]
        done = subprocess.run(command, capture_output=True, text=True, **self._options)
        assert done.returncode == 0, done.stderr

    def start(self):
        if self._process is not None:
            return
        command = [self._programs / "postgres", "-D", "data", "-k", self.folder, "-h", ""]
        # Only the process crashes here, never the machine, and syncing would take seconds.
        command += ["-c", "fsync=off"]
        log = self.folder / "log"
        with log.open("w", encoding="utf-8") as output:
            self._process = subprocess.Popen(command, stderr=output, **self._options)
        wait_until(
            lambda: (
                "ready to accept" in log.read_text(encoding="utf-8")
                or self._process.poll() is not None
            )
        )
        assert self._process.poll() is None, log.read_text(encoding="utf-8")

    def crash(self):
        """Stop without a checkpoint; `start` then recovers from the log."""
        if self._process is not None:
            self._process.send_signal(signal.SIGQUIT)
            self._process.wait()
            self._process = None

    def use_new_database(self):
        name = f"plant_{uuid.uuid4().hex}"
        with psycopg.connect(self._url("postgres"), autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE {name}")
        self.url = self._url(name)

    def close(self):
        self.crash()
        shutil.rmtree(self.folder)

    def _url(self, name):
        return f"postgresql://plant@/{name}?host={self.folder}"
