import pytest


@pytest.fixture
def empty(cluster):
    """The address of a database that Muster has never opened."""
    with cluster.database(like="template1") as name:
        yield cluster.url(name)
