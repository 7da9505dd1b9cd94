"""Brings the database up to this version's schema, after copying it, and its records up to this version's fold."""

import os
import sqlite3
from contextlib import closing
from pathlib import Path

from alembic import command
from alembic.config import Config
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy import Connection

from app.store import clock, refold
from app.store.database import reading, writing

MIGRATIONS = Path(__file__).with_name("migrations")


class NewerDatabaseError(RuntimeError):
    pass


def knows(revision: str) -> bool:
    return revision in {script.revision for script in ScriptDirectory(str(MIGRATIONS)).walk_revisions()}


def upgrade(folder: Path | None, migrations: Path = MIGRATIONS) -> None:
    """The copy goes into the folder's `backups/`. With no folder, none is made."""
    config = Config()
    config.set_main_option("script_location", str(migrations).replace("%", "%%"))
    scripts = ScriptDirectory.from_config(config)
    with reading() as connection:
        if _revision(connection) == scripts.get_current_head():
            return
    # One transaction: a second process waits here, and a migration that fails changes nothing.
    with writing() as connection:
        revision = _revision(connection)
        if revision and revision not in {script.revision for script in scripts.walk_revisions()}:
            raise NewerDatabaseError("A newer version of Muster wrote this database. Upgrade Muster to open it.")
        if revision == scripts.get_current_head():
            return
        if folder and revision and connection.dialect.name == "sqlite":
            _copy(Path(str(connection.engine.url.database)), folder / "backups", revision)
        config.attributes["connection"] = connection
        command.upgrade(config, "head")
        refold.everything(connection)


def _revision(connection: Connection) -> str | None:
    return MigrationContext.configure(connection).get_current_revision()


def _copy(database: Path, backups: Path, revision: str) -> None:
    backups.mkdir(mode=0o700, exist_ok=True)
    target = backups / f"schema-{revision}-{clock.now()[:19].replace(':', '')}.sqlite3"
    target.touch(mode=0o600)
    try:
        with closing(sqlite3.connect(database)) as source, closing(sqlite3.connect(target)) as copy:
            source.backup(copy)
    except sqlite3.Error:
        target.unlink()
        raise
    with target.open("rb+") as file:
        os.fsync(file.fileno())
