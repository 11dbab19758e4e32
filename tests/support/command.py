"""Runs the `station` command in a process of its own, as its users do."""

import json
import os
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path


@dataclass
class Finished:
    code: int
    out: str
    err: str

    @property
    def lines(self):
        return [json.loads(line) for line in self.out.splitlines()]

    @property
    def json(self):
        (only,) = self.lines
        return only

    def assert_refused(self, *words):
        assert self.code == 2, self
        assert "Traceback" not in self.err
        for word in words:
            assert word in self.err


class Station:
    """Works in `folder`, with its store in `folder/data`."""

    def __init__(self, folder: Path):
        self.folder = folder
        self.data = folder / "data"
        self._started = []

    def __call__(self, *arguments, env=None, stdin=b"", **options):
        done = subprocess.run(
            **self._call(arguments, env), input=stdin, capture_output=True, timeout=100, **options
        )
        out, err = (text.decode(errors="replace") for text in (done.stdout, done.stderr))
        return Finished(done.returncode, out, err)

    def start(self, *arguments, env=None):
        """Leave a command running; it is killed when the test ends."""
        pipes = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        call = self._call(arguments, env)
        self._started.append(subprocess.Popen(**call, **pipes, encoding="utf-8"))
        return self._started[-1]

    def write(self, name, text):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8")
        return path

    def bench(self, port=None, *, broker=None, driver="mitutoyo-01a", more=""):
        """Write bench.toml with one micrometer; `more` goes on with the last table."""
        text = 'id = "bench-1"\n'
        text += f'[mqtt]\nurl = "{broker}"\n' if broker else ""
        text += f"[instruments.micrometer]\ndriver = '{driver}'\nport = '{port}'\n" if port else ""
        return self.write("bench.toml", text + more)

    def records(self):
        return self("records", "list", "--json").lines

    def stop_all(self):
        for process in self._started:
            process.kill()
            process.communicate()

    def _call(self, arguments, env):
        return {
            "args": [sys.executable, "-m", "station", *map(str, arguments)],
            "cwd": self.folder,
            "env": os.environ | {"STATION_DATA": str(self.data)} | (env or {}),
        }
