"""A user's folder and terminal, with simulators and a broker in place of the shop's."""

import io
import json
import re
import shlex
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from unittest.mock import patch

from station.cli.main import app
from tests.support.drivers import virtual


class _Terminal(io.StringIO):
    encoding = "utf-8"

    def isatty(self):
        return True


class Desk:
    """Runs commands in this process, in the working folder."""

    def __init__(self, stack, broker, fixture):
        self.fixture = fixture
        self.broker = broker
        self.stand_ins = {"mqtt://127.0.0.1:1883": broker}
        """What the manual writes, and what this desk has in its place."""
        self._stack = stack

    def gauge(self, driver, **settings):
        return self._stack.enter_context(virtual(driver, **settings).serve(tcp_port=0)).port

    def write(self, name, text):
        Path(name).write_text(text, encoding="utf-8")

    def type(self, line):
        """Enter a line of the manual at a terminal; return its exit code and what it said."""
        # In one pass, since a stand-in may itself contain what another replaces.
        shown = "|".join(map(re.escape, self.stand_ins))
        line = re.sub(shown, lambda found: self.stand_ins[found[0]], line)
        words = shlex.split(line, comments=True)[1:]
        assert not re.search(r"COM\d|/dev/|::", " ".join(words)), "a real port has no stand-in"
        if words[-2:-1] != [">"]:
            return _call(words, _Terminal)
        code, out, err = _call(words[:-2], io.StringIO)
        self.write(words[-1], out)
        return code, out, err

    def do(self, line):
        """Run a command that prepares the folder, and return what it printed."""
        code, out, err = _call(shlex.split(line), io.StringIO)
        assert code != 2, (line, err)
        return out

    def json(self, line):
        return [json.loads(one) for one in self.do(f"{line} --json").splitlines()]


def _call(words, stream):
    out, err, code = stream(), io.StringIO(), 0
    with patch("sys.stdin", stream()), redirect_stdout(out), redirect_stderr(err):
        try:
            app(words, prog_name="station")
        except SystemExit as ending:
            code = ending.code
    return code or 0, out.getvalue(), err.getvalue()
