"""Records from their table. One that cannot be read is folded again from its entries."""

from typing import Any

from msgspec import json

from app.rules.engine.salvage import salvage
from app.store import entry_rows
from app.store.database import reading
from app.store.upkeep import damage


def from_row(log: str, row: Any) -> Any:
    """Returns the record of a row that has its `id` and `body`. Call it once the read of that row has ended."""
    record = damage.decoded(row.body, dict)
    if record is not None:
        return record
    with reading() as connection:
        history = entry_rows.by_subject(connection, log, [row.id])[row.id]
    rebuilt = salvage(history).record
    if rebuilt is None:
        raise damage.DamagedRecordError(f"the record of {row.id} and its entries cannot be read")
    return json.decode(entry_rows.to_text(rebuilt))
