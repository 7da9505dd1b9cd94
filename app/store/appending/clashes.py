"""Finds the holders of the items that new entries bear on. `rules/engine/clashes.py` says what is owed to each."""

from collections import defaultdict
from typing import cast

from sqlalchemy import Connection

from app.rules.core.entry import Entry
from app.rules.core.names import KindName
from app.rules.core.record import Resource, first
from app.rules.demob.lent_property import Item, item_of
from app.rules.engine import clashes
from app.rules.engine.salvage import salvage
from app.rules.roll_call.snapshots import NO_LISTINGS
from app.store import entry_rows, lending
from app.store.timekeeping.set_backs import SERVER

# These can change who has an item, what they are called, or whether their flag is reviewed.
_BEARING: frozenset[KindName] = frozenset(
    {"property_issued", "property_settled", "struck", "reviewed", "merged", "checked_in", "expected", "corrected"}
)


def items_touched(resource: Resource, history: list[Entry], fresh_ids: set[str]) -> set[Item]:
    """Returns the items whose holders may be owed a note now. A holder's In or Out gives none, and costs no query."""
    items = clashes.items_in(history)
    if not items:
        return items
    kinds = {entry.kind for entry in history if entry.id in fresh_ids and entry.author != SERVER}
    # With no check-in, any sighting may name it or put it back on the list.
    if kinds & _BEARING or (kinds and not first(resource["steps"], "checked_in")):
        return items
    return set()


def owed(connection: Connection, log: str, items: set[Item]) -> list[Entry]:
    subjects: dict[Item, set[str]] = defaultdict(set)
    for subject, data in lending.issues(connection, log):
        item = item_of(data)
        if item and item in items:
            subjects[item].add(subject)
    shared = {item: holders for item, holders in subjects.items() if len(holders) > 1}
    folded = {}
    for subject, history in entry_rows.by_subject(connection, log, set().union(*shared.values())).items():
        record, usable, _ = salvage(history, NO_LISTINGS)
        if record:
            folded[subject] = (cast(Resource, record), usable)
    found = []
    for item in sorted(shared):
        holders = [folded[subject] for subject in sorted(shared[item]) if subject in folded]
        found += clashes.owed_to_holders(item, holders, SERVER)
    return found
