"""The commands in this process, and the database behind their back."""

import sqlite3
from contextlib import closing

from click.testing import CliRunner

from app.cli import main
from app.store.database import db


def muster(data, *arguments, **settings):
    result = CliRunner().invoke(main, list(map(str, arguments)), env={"MUSTER_DATA": str(data), **settings})
    assert result.exception is None or isinstance(result.exception, SystemExit), result.exc_info
    return result


def succeeds(data, *arguments):
    result = muster(data, *arguments)
    assert result.exit_code == 0, result.output
    return result.output


def fails(data, *arguments, **settings):
    result = muster(data, *arguments, **settings)
    assert result.exit_code == 1, result.output
    return result.output


def restore_under(app, file):
    """The application goes on with the restored database, as if it had been started again."""
    with app.app_context():
        db.engine.dispose()
    app.extensions.pop("tag_key", None)
    return succeeds(app.instance_path, "restore", file)


def sql(data, statement, *values):
    with closing(sqlite3.connect(data / "muster.sqlite3")) as connection, connection:
        return connection.execute(statement, values).fetchall()


def contents(data):
    """Every row, but for those that a restore writes."""
    tables = sql(data, "SELECT name FROM sqlite_master WHERE type = 'table' AND name != 'restores'")
    renewed = ("epoch", "settings_edition")
    return {name: {row for row in sql(data, f"SELECT * FROM {name}") if row[0] not in renewed} for (name,) in tables}


def epoch(data):
    return sql(data, "SELECT value FROM secrets WHERE name = 'epoch'")
