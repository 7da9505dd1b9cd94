"""Makes every phone start over: it sends all its entries again, and pulls every record."""

import secrets

from sqlalchemy import Connection, delete, insert

from app.store import lookups, tables


def current() -> str:
    """Returns the start of the epoch, which is enough to tell it. It is empty until a phone has first synced."""
    found = lookups.rows(tables.secrets.c.value, name="epoch")
    return str(found[0].value)[:12] if found else ""


def renew(connection: Connection) -> None:
    connection.execute(delete(tables.secrets).filter_by(name="epoch"))
    connection.execute(insert(tables.secrets).values(name="epoch", value=secrets.token_urlsafe()))
