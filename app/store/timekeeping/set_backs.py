"""Finds that the server's clock has gone back, from the readings that a log and its phones' contacts hold."""

from uuid import uuid4

from sqlalchemy import Connection, bindparam, func, select, update

from app.rules.core import times
from app.rules.core.entry import Author, Entry
from app.rules.core.log_time import LogTime
from app.rules.core.roles import DESK
from app.rules.engine.validation import DIRECTORIES, ROSTER
from app.rules.roll_call.schedule import running
from app.store import clock, records, tables
from app.store.database import reading

# Less than this is the ordinary difference between servers that share a database.
TOLERANCE_SECONDS = 10
SERVER = Author("server", "Muster", frozenset({DESK}))
# An entry that follows from another may carry that one's time of arrival, so the last alone does not do.
_LOOKED_AT = 20
_entries, _phones = tables.entries.c, tables.phones.c
_LATEST = (
    select(_entries.kind, _entries.received)
    .filter_by(log=bindparam("log"))
    .order_by(_entries.seq.desc())
    .limit(_LOOKED_AT)
)
_LAST_CONTACT = select(func.max(_phones.last_contact)).filter_by(incident=bindparam("log"))


def is_of_an_incident(log: str) -> bool:
    return log != ROSTER and log not in DIRECTORIES


def unnoted(log: str) -> str | None:
    """Returns the clock's last known reading, if it has gone back since and the incident's log does not say so."""
    if clock.is_set_back() or not is_of_an_incident(log):
        return None
    with reading() as connection:
        last_contact = connection.execute(_LAST_CONTACT, {"log": log}).scalar() or ""
        latest = connection.execute(_LATEST, {"log": log}).all()
    # Only now, so that nothing that was read can be newer.
    limit = times.later(clock.now(), seconds=TOLERANCE_SECONDS)
    arrivals = set()
    for kind, received in latest:
        if received > limit:
            arrivals.add(received)
        if kind == "clock_went_back":
            break
    if arrivals:
        arrivals -= _from_earlier_eras(log, arrivals)
    was = max([last_contact, *arrivals])
    return was if was > limit else None


def _from_earlier_eras(log: str, arrivals: set[str]) -> set[str]:
    """Returns those of these times of arrival that the log held before its last set-back."""
    set_backs = LogTime.of(records.plan(log)["operations"]).set_backs
    if not set_backs:
        return set()
    query = select(_entries.received).filter_by(log=log).where(_entries.seq <= set_backs[-1].entries)
    with reading() as connection:
        return set(connection.execute(query.where(_entries.received.in_(arrivals))).scalars())


def note(connection: Connection, log: str) -> list[Entry]:
    """Returns the entry that records a set-back, if one is due, and puts contacts and invites back with the clock.

    The caller holds the log's lock, and stores the entry.
    """
    was = unnoted(log)
    if was is None:
        return []
    now = clock.now()
    totals = select(func.max(_entries.at), func.max(_entries.seq)).filter_by(log=log)
    last_stamp, last_number = connection.execute(totals).one()
    latest = max(now, last_stamp or "")
    operations = records.plan(log)["operations"]
    if running(operations):
        # A timer's calls have no entries.
        latest = max(latest, LogTime.of(operations).stamp(was))
    at = times.later(latest, milliseconds=1)
    # A little more, so that the last phone to be heard still reads as heard before the set-back.
    size = (times.instant(was) - times.instant(now)).total_seconds() + 0.001
    contacts = connection.execute(select(_phones.id, _phones.last_contact).filter_by(incident=log)).all()
    for phone, last_contact in contacts:
        earlier = times.later(last_contact, seconds=-size)
        connection.execute(update(tables.phones).filter_by(id=phone).values(last_contact=earlier))
    _put_invites_back(connection, log, now, size)
    data = {"was": was, "entries": last_number or 0}
    return [Entry(str(uuid4()), "clock_went_back", log, at, data, SERVER, received=now, claimed=at)]


def _put_invites_back(connection: Connection, log: str, now: str, seconds: float) -> None:
    """Keeps an invite that was made by a fast clock from lasting longer than it was meant to."""
    invites = tables.invites.c
    query = select(invites.code, invites.created, invites.expires).filter_by(incident=log)
    for code, created, expires in connection.execute(query.where(invites.created > now, invites.expires != "")).all():
        made = min(now, times.later(created, seconds=-seconds))
        ends = times.stamp(times.instant(made) + (times.instant(expires) - times.instant(created)))
        connection.execute(update(tables.invites).filter_by(code=code).values(created=made, expires=ends))
