import pytest

from station.store.store import Store
from tests.register.lab import Lab


@pytest.fixture
def lab(station):
    with Store(station.data) as store:
        yield Lab(station, store)
