"""Rebuilds the stored records at start-up, if other rules made them."""

from contextlib import nullcontext

from sqlalchemy import Connection, select

from app.store import tables
from app.store.database import reading, writing
from app.store.upkeep import integrity, refold, rules_version


def if_rules_changed() -> None:
    """Folds every subject again and stores the records that differ. Phones start over only if one does."""
    with reading() as connection:
        if rules_version.is_current(connection):
            return
    # One transaction: a second process waits here, and a rebuild that is interrupted changes nothing.
    with writing() as connection:
        if rules_version.is_current(connection):
            return
        for log in connection.execute(select(tables.logs.c.id)).scalars().all():
            _rebuild_log(connection, log)
        rules_version.mark_current(connection)


def _rebuild_log(connection: Connection, log: str) -> None:
    _, fault = integrity.numbering(log)
    if fault:
        # Where entries are lost, the stored records are all that is left of them. `muster verify` reports it.
        return
    for page in refold.differences(log, lambda: nullcontext(connection)):
        refold.mend(connection, log, [each.subject for each in page])
