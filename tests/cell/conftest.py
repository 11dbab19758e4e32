import pytest

from tests.support.fixture import Fixture


@pytest.fixture
def line(station):
    """A gauging fixture for a cell to run on."""
    fixture = Fixture(station)
    yield fixture
    fixture.stop()
