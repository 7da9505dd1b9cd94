"""Makes every phone start over: it sends all its entries again, and pulls every record."""

import secrets

from sqlalchemy import Connection, delete, insert

from app.store import tables


def renew(connection: Connection) -> None:
    connection.execute(delete(tables.secrets).filter_by(name="epoch"))
    connection.execute(insert(tables.secrets).values(name="epoch", value=secrets.token_urlsafe()))
