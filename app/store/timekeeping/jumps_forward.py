"""Records that the server's clock has gone forward. That leaves no trace in a log, so it must be seen to happen."""

from uuid import uuid4

from sqlalchemy import select

from app.rules.core import times
from app.rules.core.entry import Entry
from app.rules.core.log_time import LogTime
from app.rules.engine.sending import SLACK_SECONDS
from app.store import clock, records, tables
from app.store.database import reading
from app.store.timekeeping import watch
from app.store.timekeeping.set_backs import SERVER, is_of_an_incident


def unnoted(log: str) -> watch.Jump | None:
    """Returns the jump forward that this process has seen, if the incident was under way and its log lacks it."""
    jump = watch.latest_jump()
    if jump is None or jump.seconds <= SLACK_SECONDS or not is_of_an_incident(log):
        return None
    operations = records.plan(log)["operations"]
    # Another process may have seen it first.
    if LogTime.of(operations).jumps_forward_since(jump.looked):
        return None
    if operations["closed"] or not _was_in_use(log, jump.became):
        return None
    return jump


def _was_in_use(log: str, before: str) -> bool:
    entries = select(tables.entries.c.id).filter_by(log=log).where(tables.entries.c.received < before)
    phones = select(tables.phones.c.id).filter_by(incident=log).where(tables.phones.c.joined < before)
    with reading() as connection:
        return any(connection.execute(query.limit(1)).first() for query in (entries, phones))


def note(log: str) -> list[Entry]:
    """Returns the entry that records a jump forward, if one is due. The caller holds the log's lock, and stores it."""
    jump = unnoted(log)
    if jump is None:
        return []
    # Stamped by the clock as it was, so that a jump which proves to be a slip leaves nothing in the future.
    was = times.later(jump.became, seconds=-jump.seconds)
    era = len(LogTime.of(records.plan(log)["operations"]).set_backs)
    data = {"became": jump.became, "set_backs": era}
    return [Entry(str(uuid4()), "clock_went_forward", log, was, data, SERVER, received=clock.now(), claimed=was)]
