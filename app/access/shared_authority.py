"""Servers on one PostgreSQL database keep their certificate authority in it, so that a phone trusts them all."""

from pathlib import Path

from sqlalchemy import Connection, delete, insert, select

from app.access.authority import Authority
from app.access.keys import secret
from app.rules.core import times
from app.store import clock, tables
from app.store.database import reading

_NAME = "authority"


def join(authority: Authority) -> None:
    """The first server to ask gives its own."""
    authority.adopt(secret(_NAME, lambda: authority.whole(times.instant(clock.now()))))


def find() -> str | None:
    with reading() as connection:
        return connection.execute(select(tables.secrets.c.value).filter_by(name=_NAME)).scalar()


def take_from(connection: Connection, folder: Path) -> None:
    """If the folder has one, it becomes the shared one."""
    if (file := Authority(folder).own_file).exists():
        connection.execute(delete(tables.secrets).filter_by(name=_NAME))
        connection.execute(insert(tables.secrets).values(name=_NAME, value=file.read_text()))
