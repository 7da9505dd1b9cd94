"""Fixtures of several features: teams that have checked in, a board, an ordering office, and a movable clock."""

import socket
from types import SimpleNamespace

import ifaddr
import psutil
import pytest

from app.store import clock, records
from tests.support.cast import ANA, START, TEAM, at, sent
from tests.support.clocks import Clocks
from tests.support.office import Office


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


@pytest.fixture
def now(monkeypatch):
    """Sets the server's clock, in minutes from the cast's start (08:00 at the incident)."""

    def now(minute):
        monkeypatch.setattr(clock, "now", lambda: at(minute))

    now(60)
    return now


@pytest.fixture
def time(monkeypatch):
    """The server's clock, at whatever minute from the cast's start a test gives `time.minute`."""
    time = SimpleNamespace(minute=0)
    monkeypatch.setattr(clock, "now", lambda: at(time.minute))
    return time


@pytest.fixture
def clocks(monkeypatch):
    """A running clock for the server, which a test can make wrong."""
    clocks = Clocks()
    monkeypatch.setattr(clock, "now", clocks.server)
    setting = clock.setting()
    monkeypatch.setattr(clock, "setting", lambda: setting + clocks.error.total_seconds())
    return clocks


@pytest.fixture
def field(now, join):
    """One phone with every field role, and a team of an engine and a leader checked in."""
    phone = join("recorder demob command supply communications ground_support leader")
    phone.send(
        sent("checked_in", TEAM, name="Task Force 2", formation="task_force", leader="Ana", contact="555-0112"),
        sent("checked_in", ANA, name="Ana", team=TEAM),
        sent("checked_in", name="Engine 12", kind="Engine", vehicle=True, personnel=3, team=TEAM),
    )
    return phone


@pytest.fixture
def office(store, incident):
    return Office(incident)


@pytest.fixture
def in_july():
    """Far from the new year, when tracking numbers start again, and from the hour that the clocks repeat."""
    with clock.set_back_to(START):
        yield


@pytest.fixture
def interfaces(monkeypatch):
    """Sets the laptop's addresses, by adapter. `described` gives Windows' descriptions. Nothing may connect."""

    def interfaces(down=(), described=None, **named):
        adapters, states = [], {}
        for name, ip in named.items():
            ips = [SimpleNamespace(ip=("fe80::1", 0, 1), nice_name=name), SimpleNamespace(ip=ip, nice_name=name)]
            adapters.append(SimpleNamespace(nice_name=(described or {}).get(name, name), ips=ips))
            states[name] = SimpleNamespace(isup=name not in down)
        monkeypatch.setattr(ifaddr, "get_adapters", lambda: adapters)
        monkeypatch.setattr(psutil, "net_if_stats", lambda: states)

    monkeypatch.setattr(socket.socket, "connect", lambda *_: pytest.fail("it connected"))
    return interfaces
