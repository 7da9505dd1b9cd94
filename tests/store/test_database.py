"""The schema, its migrations and its durability settings."""

import shutil
import sqlite3
from contextlib import closing
from threading import Timer

import pytest
from alembic.autogenerate import compare_metadata
from alembic.runtime.migration import MigrationContext

from app.store import incidents, tables
from app.store.database import reading, wal_is_safe, writing
from app.store.upkeep.upgrade import MIGRATIONS, NewerDatabaseError, upgrade

pytestmark = pytest.mark.both_databases


@pytest.fixture
def next_version(tmp_path, store):
    """Upgrades to a version with one more migration, of the given body."""

    def next_version(body):
        folder = shutil.copytree(MIGRATIONS, tmp_path / "migrations")
        head = max(path.name[:4] for path in folder.glob("versions/*.py"))
        script = f"from alembic import op\nrevision, down_revision = 'next', '{head}'\ndef upgrade():\n    {body}\n"
        (folder / "versions" / "next.py").write_text(script)
        upgrade(tmp_path / "data", folder)

    return next_version


def test_the_migrations_build_the_declared_schema(store):
    with reading() as connection:
        assert compare_metadata(MigrationContext.configure(connection), tables.metadata) == []


def test_a_migration_runs_after_a_backup(next_version, incident, tmp_path):
    upgrade(tmp_path / "data")
    assert not (tmp_path / "data" / "backups").exists()
    next_version("op.execute(\"UPDATE incidents SET name = 'Migrated'\")")
    [backup] = (tmp_path / "data" / "backups").iterdir()
    with closing(sqlite3.connect(backup)) as copy:
        assert copy.execute("SELECT name FROM incidents").fetchall() == [("Cedar Ridge Fire",)]
    assert incidents.find(incident.id).name == "Migrated"


def test_a_migration_that_fails_changes_nothing(next_version, incident):
    with pytest.raises(ZeroDivisionError):
        next_version("op.drop_table('phones'); op.execute('DELETE FROM incidents'); 1 / 0")
    assert incidents.find(incident.id) == incident
    test_the_migrations_build_the_declared_schema(None)


def test_an_older_muster_leaves_a_newer_database_alone(next_version, tmp_path):
    next_version("pass")
    with pytest.raises(NewerDatabaseError):
        upgrade(tmp_path / "data")


@pytest.mark.sqlite_only
def test_a_write_holds_the_lock_from_its_start_and_syncs_to_disk(store, tmp_path):
    database = tmp_path / "data" / "muster.sqlite3"
    with writing() as connection, closing(sqlite3.connect(database, timeout=0)) as rival:
        assert connection.exec_driver_sql("PRAGMA synchronous").scalar() >= 2
        with pytest.raises(sqlite3.OperationalError, match="locked"):
            rival.execute("BEGIN IMMEDIATE")
    assert database.stat().st_mode & 0o077 == 0


@pytest.mark.sqlite_only
@pytest.mark.parametrize("prompt_tries", [1, 100_000])
def test_a_write_waits_for_another_program_and_stays_patient(store, tmp_path, monkeypatch, prompt_tries):
    monkeypatch.setattr("app.store.database._PROMPT_TRIES", prompt_tries)
    with closing(sqlite3.connect(tmp_path / "data" / "muster.sqlite3", check_same_thread=False)) as rival:
        rival.execute("INSERT INTO secrets VALUES ('rival', 'first')")
        (commit := Timer(0.1, rival.commit)).start()
        with writing() as connection:
            assert connection.exec_driver_sql("SELECT value FROM secrets WHERE name = 'rival'").scalar() == "first"
            assert connection.exec_driver_sql("PRAGMA busy_timeout").scalar() == 60_000
        commit.join()


@pytest.mark.sqlite_only
def test_wal_is_used_only_where_its_lost_commit_is_fixed():
    versions = [(3, 40, 1), (3, 44, 5), (3, 44, 6), (3, 45, 0), (3, 50, 6), (3, 50, 7), (3, 51, 2), (3, 51, 3)]
    assert list(filter(wal_is_safe, versions)) == [(3, 44, 6), (3, 50, 7), (3, 51, 3)]
