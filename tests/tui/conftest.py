import pytest


@pytest.fixture(autouse=True)
def _empty_folder(tmp_path, monkeypatch):
    """The first screen lists the plans of the working folder."""
    monkeypatch.chdir(tmp_path)
