import pytest

from tests.iap.section import Section


@pytest.fixture
def section(store, incident):
    return Section(incident)
