"""A `station` command under a supervisor, which can kill it and fill its disk."""

import os
import resource
import subprocess
import sys
import threading

_UNLIMITED = resource.RLIM_INFINITY
_SET_UP_FAILED = 2


class Service:
    """Keeps its data in `folder/name`, and logs to `folder/name.log`."""

    def __init__(self, folder, name, *arguments):
        self.data = folder / name
        self.log = folder / f"{name}.log"
        self.crashes = 0
        """Exits that no fault explains."""
        self._command = [sys.executable, "-m", "station", *arguments, "--data", name]
        self._folder = folder
        self._process = None
        self._largest_file = _UNLIMITED
        self._met_full_disk = False

    def start(self):
        self.log.touch()
        self._log_start = self.log.stat().st_size
        self._process = subprocess.Popen(
            self._command,
            cwd=self._folder,
            # Under a file size limit Python would leave cut-off bytecode in the checkout.
            env=os.environ | {"PYTHONDONTWRITEBYTECODE": "1"},
            stdin=subprocess.DEVNULL,
            # A pipe, because the limit would cut a log file off too.
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
        )
        self._met_full_disk = False
        self._limit_files(self._largest_file)
        self._copier = threading.Thread(target=self._copy, args=[self._process.stdout], daemon=True)
        self._copier.start()

    def kill(self):
        if self._process is not None:
            self._process.kill()
            self._reap()

    def stop(self):
        self._process.terminate()
        self.crashes += self._reap() != 0

    def supervise(self):
        """Start it again if it has exited, as systemd would. It may refuse a full disk."""
        if self._process is not None and self._process.poll() is not None:
            code = self._reap()
            self.crashes += not (code == _SET_UP_FAILED and self._met_full_disk)
            self.start()

    def fill_disk(self, room_bytes):
        """With room, the write-ahead log can grow that far, so that a commit is torn."""
        written = sum(log.stat().st_size for log in self.data.glob("*-wal")) if room_bytes else 0
        self._limit_files(written + room_bytes)

    def free_disk(self):
        self._limit_files(_UNLIMITED)

    def said(self, words):
        return self.log.read_text(encoding="utf-8", errors="replace").count(words)

    def said_since_start(self, words):
        return words.encode() in self.log.read_bytes()[self._log_start :]

    def _limit_files(self, size_bytes):
        self._largest_file = size_bytes
        self._met_full_disk |= size_bytes != _UNLIMITED
        if self._process is not None and self._process.poll() is None:
            resource.prlimit(self._process.pid, resource.RLIMIT_FSIZE, (size_bytes, _UNLIMITED))

    def _reap(self):
        code = self._process.wait(60)
        self._copier.join()
        self._process = None
        return code

    def _copy(self, output):
        with output, self.log.open("ab", buffering=0) as log:
            log.writelines(output)
