"""A task force that has checked in, and a board for it."""

import pytest

from app.store import clock, records
from tests.cast import ANA, TEAM, at, sent


@pytest.fixture
def gate(join, monkeypatch):
    monkeypatch.setattr(clock, "now", lambda: at(60))
    phone = join("recorder resources ground_support")
    phone.send(
        sent("checked_in", TEAM, name="Task Force 2", formation="task_force", personnel=6),
        sent("checked_in", ANA, name="Ana", team=TEAM),
        sent("checked_in", name="Engine 12", vehicle=True, personnel=3, team=TEAM),
    )
    return phone


@pytest.fixture
def racks(app, incident, desk, gate):
    for name, kind in {"North Staging": "staging", "Division A": "division", "Division B": "division"}.items():
        desk.submit("racks/new", name=name, kind=kind)
    with app.app_context():
        return {rack["name"]: key for key, rack in records.plan(incident.id)["operations"]["racks"].items()}
