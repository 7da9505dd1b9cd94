"""The one change that an entry ever sees: it gains the drawn signatures whose digest it has held all along."""

from typing import cast

from sqlalchemy import Connection, update

from app.rules.core.entry import Entry
from app.rules.core.record import Resource
from app.rules.engine.abridging import completes
from app.rules.engine.fold import in_order
from app.rules.engine.merging import owed_to_survivor
from app.rules.engine.salvage import salvage
from app.store import entry_rows, tables


def complete(connection: Connection, log: str, whole: Entry) -> None:
    """Puts the drawn signatures into a stored entry, into its record, and into any copies that a merge made."""
    entry = update(tables.entries).filter_by(log=log, id=whole.id)
    connection.execute(entry.values(data=entry_rows.to_text(entry_rows.as_sent(whole).data)))
    record, history, _ = salvage(entry_rows.by_subject(connection, log, [whole.subject])[whole.subject])
    if record is None:
        return
    # No phone gets drawn signatures, so the record keeps its number.
    stored = update(tables.records).filter_by(log=log, id=whole.subject)
    connection.execute(stored.values(body=entry_rows.to_text(record)))
    if record["type"] != "resource":
        return
    copies = {copy.id: copy for copy in owed_to_survivor(cast(Resource, record), in_order(history))}
    for stored_copy in entry_rows.by_id(connection, log, copies).values():
        if completes(copies[stored_copy.id], stored_copy):
            complete(connection, log, copies[stored_copy.id])
