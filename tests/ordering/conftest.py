import pytest

from tests.ordering.office import Office


@pytest.fixture
def office(store, incident):
    return Office(incident)
