"""Tells in one query whether anything that an incident's phones are sent has changed, whichever server changed it.

A log's last number covers its entries and records. For the tables of settings, every write also renews one mark.
"""

import secrets
from typing import Any, NamedTuple

from sqlalchemy import Connection, Engine, UpdateBase, bindparam, event, func, select

from app.rules.engine.validation import DIRECTORIES, ROSTER
from app.store import bulk, lookups, tables

# All that an answer to a sync reads, apart from the logs. `tests/store/test_idle_sync.py` checks that.
SETTINGS = frozenset(
    {
        tables.accounts,
        tables.agency_kinds,
        tables.gate_settings,
        tables.incident_roles,
        tables.incidents,
        tables.invites,
        tables.issuers,
        tables.phones,
        tables.poster_settings,
        tables.secrets,
    }
)
_MARK = "settings_edition"
_SHARED_LOGS = (ROSTER, *DIRECTORIES)
_phone, _others = tables.phones.c, tables.phones.alias().c
_WITH_A_PHONE = select(
    tables.phones,
    select(func.max(_others.last_contact)).where(_others.incident == _phone.incident).scalar_subquery(),
    select(tables.secrets.c.value).filter_by(name=_MARK).scalar_subquery(),
    *(select(tables.logs.c.last_seq).filter_by(id=log).scalar_subquery() for log in (_phone.incident, *_SHARED_LOGS)),
).where(_phone.token_hash == bindparam("token_hash"))
_PHONE_COLUMNS = _phone.keys()


class Look(NamedTuple):
    # Only good for comparing with another.
    edition: tuple[object, ...]
    # The latest of any of the incident's phones. It is no part of the edition.
    last_contact: str


def with_phone(token_hash: str) -> tuple[dict[str, Any], Look] | None:
    """Reads a phone's row and looks at its incident, which is all that an idle sync needs of the database."""
    row = lookups.first(_WITH_A_PHONE, token_hash=token_hash)
    if row is None:
        return None
    last_contact, *edition = row[len(_PHONE_COLUMNS) :]
    return dict(zip(_PHONE_COLUMNS, row, strict=False)), Look(tuple(edition), last_contact)


def watch(engine: Engine) -> None:
    """Makes each write to the settings renew the mark, in the same transaction.

    A statement with the execution option `same_edition` changes nothing that a phone is sent, and is let through.
    """
    event.listen(engine, "before_execute", _renew)


def _renew(connection: Connection, statement: Any, *_given: Any) -> None:
    if not isinstance(statement, UpdateBase) or statement.table not in SETTINGS:
        return
    if not statement.get_execution_options().get("same_edition"):
        replacing = "ON CONFLICT (name) DO UPDATE SET value = excluded.value"
        bulk.insert(connection, tables.secrets, [(_MARK, secrets.token_hex(8))], replacing)
