"""Saves admitted entries under the lock, with the records that they change and the entries that follow from them."""

from dataclasses import replace
from typing import cast

from sqlalchemy import Connection, select, update

from app.rules.core.entry import Entry
from app.rules.core.record import Resource
from app.rules.demob.reassignment import LINKING_KINDS, owed
from app.rules.engine.fold import in_order
from app.rules.engine.merging import owed_to_survivor
from app.rules.engine.validation import ROSTER
from app.rules.resources.badges import owed_to_roster
from app.store import entry_rows, records, tables
from app.store.appending import clashes, folding, riders, team_work
from app.store.database import check_may_write


def lock(connection: Connection, log: str) -> int:
    """Locks the log and returns the number of its last entry.

    The lock is held until commit, so that numbers become visible in order and no cursor can skip one.
    """
    check_may_write(connection, log)
    query = select(tables.logs.c.last_seq).filter_by(id=log).with_for_update()
    return int(connection.execute(query).scalar_one())


def save(connection: Connection, log: str, fresh: list[Entry], ahead: dict[str, folding.Folded]) -> None:
    """Numbers and saves new entries, with the records that they change and the entries that follow from them."""
    numbered = list(enumerate(fresh, lock(connection, log) + 1))
    folds = folding.under_the_lock(connection, log, fresh, ahead)
    entry_rows.save(connection, log, numbered)
    changed = {entry.subject: seq for seq, entry in numbered}
    folded = [(seq, folds[subject].record) for subject, seq in changed.items()]
    histories = {subject: folds[subject].history for subject in changed}
    fresh_ids = {entry.id for entry in fresh}
    records.save(connection, log, folded)
    connection.execute(update(tables.logs).filter_by(id=log).values(last_seq=numbered[-1][0]))
    resources = [cast(Resource, record) for _, record in folded if record["type"] == "resource"]
    if notes := team_work.owed(connection, log, resources, fresh):
        save_owed(connection, log, notes)
    items = set()
    for resource in resources:
        _tell_others(connection, log, resource, histories[resource["id"]])
        items |= clashes.items_touched(resource, histories[resource["id"]], fresh_ids)
    for pair in riders.pairs(connection, log, histories, fresh_ids):
        save_owed(connection, log, riders.owed(connection, log, pair))
    if items:
        save_owed(connection, log, clashes.owed(connection, log, items))


def _tell_others(connection: Connection, log: str, resource: Resource, history: list[Entry]) -> None:
    """Writes what a resource's entries owe to other incidents, to the roster and to one that it was merged into."""
    kinds = {entry.kind for entry in history}
    if not kinds.isdisjoint(LINKING_KINDS):
        _tell_other_incidents(connection, log, resource, in_order(history))
    if "badge_linked" in kinds:
        _tell_roster(connection, log, resource, in_order(history))
    if "merged" in kinds:
        save_owed(connection, log, list(owed_to_survivor(resource, in_order(history))))


def save_owed(connection: Connection, log: str, entries: list[Entry]) -> None:
    """Stores those of these entries that are not in the log yet.

    One that names another entry, as a strike does, is stored only if that entry is there or comes with it.
    """
    ids = {entry.id for entry in entries}
    ids |= {entry.data["entry"] for entry in entries if "entry" in entry.data}
    known = entry_rows.by_id(connection, log, ids)
    coming = {entry.id for entry in entries if entry.kind != "struck"}
    due = []
    for entry in entries:
        if entry.id in known:
            continue
        target = entry.data.get("entry", entry.id)
        if target == entry.id or target in known or target in coming:
            # What was sent beside its cause stays with the cause. On another kind, it might be a declared field.
            due.append(replace(entry, unread={}))
    if due:
        save(connection, log, due, {})


def _tell_roster(connection: Connection, log: str, resource: Resource, history: list[Entry]) -> None:
    """Copies a resource's badge links to the roster, unless the incident is for practice."""
    if connection.execute(select(tables.incidents.c.practice).filter_by(id=log)).scalar():
        return
    written = entry_rows.by_subject(connection, ROSTER, [resource["id"]])[resource["id"]]
    enrolled = any(entry.kind == "enrolled" for entry in written)
    save_owed(connection, ROSTER, list(owed_to_roster(resource, history, enrolled)))


def _tell_other_incidents(connection: Connection, log: str, resource: Resource, history: list[Entry]) -> None:
    """Writes the entries that a reassignment owes to other incidents.

    They go in the same transaction, so that a reassigned resource is never expected nowhere.
    """
    names = {row.id: row.name for row in connection.execute(select(tables.incidents))}
    for other, entry in owed(resource, history, log, names[log]):
        if other in names and other != entry.subject:
            save_owed(connection, other, [entry])
