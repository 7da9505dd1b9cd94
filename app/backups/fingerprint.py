"""A cheap digest of the data, which tells whether there is anything new to back up."""

from hashlib import sha256
from pathlib import Path

from sqlalchemy import func, select

from app.backups import taking
from app.store import tables
from app.store.database import reading

# `logs` counts the entries, and the records follow from those.
_COVERED = {"entries", "records"}
# What is bulky and never changes, and what an idle phone's poll changes.
_LEFT_OUT = {"raw", "content", "report", "last_contact", "clock_error", "asked"}


def of_data(folder: Path) -> str:
    digest = sha256(repr(taking.certificates(folder)).encode())
    with reading() as connection:
        for table in (table for name, table in tables.metadata.tables.items() if name not in _COVERED):
            columns = [column for column in table.c if column.name not in _LEFT_OUT]
            rows = select(*columns).order_by(*table.primary_key)
            query = select(func.count()).select_from(table) if table is tables.photos else rows
            digest.update(repr(connection.execute(query).all()).encode())
    return digest.hexdigest()
