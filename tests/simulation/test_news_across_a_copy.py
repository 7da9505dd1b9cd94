"""A folder that is put back by plain copy keeps its epoch, so only cursors can tell a phone of it."""

import sqlite3
from contextlib import closing

import pytest

from app.store.location import DATABASE_NAME
from tests.parcels.conftest import nodes, phone  # noqa: F401
from tests.support.cast import ANA, ENGINE, sent


@pytest.fixture
def copy(tmp_path):
    def copy(source, target):
        files = (tmp_path / (f"data/{DATABASE_NAME}" if name == "server" else name) for name in (source, target))
        with closing(sqlite3.connect(next(files))) as old, closing(sqlite3.connect(next(files))) as new:
            old.backup(new)

    return copy


@pytest.fixture
def gate(phone):  # noqa: F811
    """It has synced since the server last noted its cursor, so news cannot move that cursor."""
    gate = phone("recorder")
    gate.post("sync", entries=[sent("checked_in", ANA, name="Ana Ito")])
    gate.sync()
    return gate


@pytest.fixture
def runner(phone):  # noqa: F811
    return phone("recorder")


def must_start_over(gate):
    (held,) = gate.stored("pass")
    return gate.post("sync", cursor=held["cursor"], epoch=held["epoch"], glimpsed=held["glimpsed"]).json["reset"]


def test_a_phone_starts_over_if_the_server_has_lost_what_a_runner_brought(gate, runner, copy):
    copy("server", "earlier")
    runner.post("sync", entries=[sent("checked_in", ENGINE, name="Engine 12")])
    gate.receive(runner.news_for(gate))
    assert not must_start_over(gate)
    copy("earlier", "server")
    assert must_start_over(gate)


def test_a_phone_starts_over_after_news_from_a_restore_that_was_then_undone(gate, runner, copy):
    copy("server", "earlier")
    gate.post("sync", entries=[sent("went_off_site", ANA)])
    gate.sync()
    copy("server", "later")
    copy("earlier", "server")
    gate.receive(runner.news_for(gate))
    copy("later", "server")
    assert "went_off_site" not in [step["kind"] for step in gate.sees(ANA)["steps"]]
    assert gate.post("sync", cursor=gate.stored("pass")[0]["cursor"]).json["records"] == []
    assert must_start_over(gate)
