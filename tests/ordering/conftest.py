import pytest

from app.store import clock
from tests.cast import START
from tests.ordering.office import Office


@pytest.fixture
def office(store, incident):
    return Office(incident)


@pytest.fixture
def in_july():
    """Far from the new year, when tracking numbers start again, and from the hour that the clocks repeat."""
    with clock.set_back_to(START):
        yield
