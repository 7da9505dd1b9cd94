"""Ends a desk session for good, so that a copy of its cookie is dead.

The ended sessions are stored and the live ones are not, so that people can still sign in when the disk is full.
"""

import secrets

from sqlalchemy import insert

from app.store import lookups, tables
from app.store.database import writing


def new_id() -> str:
    return secrets.token_urlsafe(16)


def is_live(session_id: str | None) -> bool:
    """Whether the session may go on. One with no id, from version 0.1.0, may not: nothing could end it."""
    if not session_id:
        return False
    return not lookups.rows(tables.ended_sessions.c.id, id=session_id)


def end(session_id: str | None) -> None:
    """Ends the session, unless it is over already."""
    if not session_id:
        return
    with writing() as connection:
        if is_live(session_id):
            connection.execute(insert(tables.ended_sessions).values(id=session_id))
