import pytest

from tests.planning.section import Section


@pytest.fixture
def section(store, incident):
    return Section(incident)
