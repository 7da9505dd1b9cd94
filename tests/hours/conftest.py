import pytest

from tests.claims.claim_story import Story
from tests.hours.exported import Exported


@pytest.fixture
def story(app, incident, monkeypatch):
    return Story(app, incident, monkeypatch)


@pytest.fixture
def exported(app, incident, tmp_path, monkeypatch):
    monkeypatch.setenv("MUSTER_DATA", app.instance_path)
    return Exported(incident, tmp_path)
