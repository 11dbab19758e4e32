import pytest

from station.store.store import Store


@pytest.fixture
def store(station):
    with Store(station.data) as opened, opened.database.unsynced():
        yield opened
