"""Where the data lives."""

import os
from importlib import import_module
from pathlib import Path

from platformdirs import user_data_path
from sqlalchemy import URL, make_url
from sqlalchemy.exc import ArgumentError

from app.rules.core.errors import RefusedError

DATABASE_NAME = "muster.sqlite3"

_SCHEMES = ("postgresql", "postgres", "postgresql+psycopg")
_BAD_URL = (
    "MUSTER_DATABASE_URL must look like postgresql://USER:PASSWORD@HOST:PORT/DATABASE. "
    "Write an @ in the user or the password as %40."
)
_NO_DRIVER = "MUSTER_DATABASE_URL is set, and PostgreSQL's driver is missing. Run: pip install 'psycopg[binary]'"


def data_folder() -> Path:
    """Returns `MUSTER_DATA`, or else `instance/` in a checkout, or else the user's own folder for data."""
    chosen = os.environ.get("MUSTER_DATA")
    if chosen:
        return Path(chosen).expanduser().resolve()
    checkout = Path(__file__).resolve().parents[2]
    if (checkout / "hatch_build.py").is_file():
        return checkout / "instance"
    return user_data_path("muster", appauthor=False)


def database_url(folder: Path) -> URL:
    return file_url(folder / DATABASE_NAME) if uses_sqlite() else _postgresql_url()


def file_url(file: Path) -> URL:
    return URL.create("sqlite", database=str(file))


def uses_sqlite() -> bool:
    """Whether the database is the one in the data folder."""
    return not _chosen()


def described(folder: Path) -> str:
    """Says where the data is, for people to read, and so without the password."""
    return str(folder) if uses_sqlite() else f"the PostgreSQL database {_postgresql_url().database or ''}".strip()


def _chosen() -> str:
    return os.environ.get("MUSTER_DATABASE_URL", "").strip()


def _postgresql_url() -> URL:
    # With a second @, a part of the password would pass for the host, and be shown in errors.
    if _chosen().partition("://")[0] not in _SCHEMES or _chosen().count("@") > 1:
        raise RefusedError(_BAD_URL)
    try:
        url = make_url(_chosen())
        import_module("psycopg")
    except (ArgumentError, ValueError):
        raise RefusedError(_BAD_URL) from None
    except ImportError:
        raise RefusedError(_NO_DRIVER) from None
    return url.set(drivername="postgresql+psycopg")
