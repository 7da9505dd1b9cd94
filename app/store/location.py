"""Where the data lives."""

import os
from pathlib import Path

from platformdirs import user_data_path
from sqlalchemy import URL, make_url

DATABASE_NAME = "muster.sqlite3"


def data_folder() -> Path:
    if chosen := os.environ.get("MUSTER_DATA"):
        return Path(chosen).expanduser().resolve()
    checkout = Path(__file__).resolve().parents[2]
    if (checkout / "hatch_build.py").is_file():
        return checkout / "instance"
    return user_data_path("muster", appauthor=False)


def database_url(folder: Path) -> URL:
    if chosen := os.environ.get("MUSTER_DATABASE_URL"):
        url = make_url(chosen)
        return url.set(drivername="postgresql+psycopg") if url.drivername.startswith("postgres") else url
    return URL.create("sqlite", database=str(folder / DATABASE_NAME))


def uses_sqlite() -> bool:
    """Whether the database is the one in the data folder."""
    return not os.environ.get("MUSTER_DATABASE_URL")
