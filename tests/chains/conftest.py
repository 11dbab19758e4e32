import json

import pytest
from typer.testing import CliRunner

from station.cli.commands.chain import app
from station.model.errors import InputError


class Chains:
    """Runs `station chain` in this process."""

    def __init__(self, folder):
        self.folder = folder

    def write(self, text, name="chain.toml"):
        path = self.folder / name
        path.write_text(text, encoding="utf-8")
        return path

    def run(self, *arguments):
        return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)

    def __call__(self, *arguments, code=0):
        done = self.run(*arguments, "--json")
        assert done.exit_code == code, done.output
        return json.loads(done.stdout)

    def refuses(self, words, *arguments):
        with pytest.raises(InputError, match=words):
            self.run(*arguments)


@pytest.fixture
def chain(tmp_path):
    return Chains(tmp_path)
