"""Tells each holder of one numbered item about the others.

The server writes a note to each, so that each record is still the fold of its own entries. The note raises the flag
`issued_twice`, and is struck once either issue is settled or void, or either flag is reviewed.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import count
from typing import Any
from uuid import UUID, uuid5

from app.rules.core.entry import Author, Entry
from app.rules.core.marks import ERA
from app.rules.core.record import Resource, name_of
from app.rules.demob import lent_property
from app.rules.demob.lent_property import Item, Loan, clash_cause, item_of

# A holder is told of this many before it and after it, so that hundreds with one number make no flood of notes.
_NEIGHBOURS = 3


def items_in(history: list[Entry]) -> set[Item]:
    """Returns every numbered item that was ever issued in this history, even by an entry that is struck."""
    items = (item_of(entry.data) for entry in history if entry.kind == "property_issued")
    return {item for item in items if item}


def owed_to_holders(item: Item, holders: list[tuple[Resource, list[Entry]]], server: Author) -> list[Entry]:
    """Gives the notes that are lacking, and the strikes of those that are not due.

    `holders` is the record and history of everyone to whom the item was ever issued.
    """
    entries = {entry.id: entry for _, history in holders for entry in history}
    reviewed = {cause for resource, history in holders for cause in _reviewed(resource, history)}
    due = []
    for one, other in _pairs(item, [resource for resource, _ in holders]):
        if clash_cause(one.issue["id"], other.issue["id"]) not in reviewed:
            due.append(_note(entries[one.issue["id"]], other, entries, server))
            due.append(_note(entries[other.issue["id"]], one, entries, server))
    owed = [note for note in due if note.id not in entries]
    due_ids = {note.id for note in due}
    for resource, _ in holders:
        for clash in lent_property.clashes(resource):
            issue = entries.get(clash["data"]["issue"])
            if issue and item_of(issue.data) == item and clash["id"] not in due_ids:
                owed.append(_strike(entries[clash["id"]]))
    return owed


def without_lifted(history: list[Entry]) -> list[Entry]:
    """Leaves out the notes that are struck, and their strikes. No person wrote them, and none has its own time."""
    ids = {entry.id for entry in history}
    lifted = {entry.id for entry in history if entry.kind == "property_clashed" and _strike_id(entry.id) in ids}
    return [entry for entry in history if entry.id not in lifted and entry.data.get("entry") not in lifted]


def _reviewed(resource: Resource, history: list[Entry]) -> Iterator[str]:
    for entry in history:
        if entry.kind == "reviewed" and entry.data["flag"] == "issued_twice" and entry.id not in resource["struck"]:
            yield from entry.data["causes"]


def _pairs(item: Item, resources: list[Resource]) -> Iterator[tuple[Loan, Loan]]:
    """Yields the pairs of those who have the item. One that was issued it twice counts once."""
    by_holder: dict[str, Loan] = {}
    for loan in lent_property.loans(resources):
        if item_of(loan.issue["data"]) == item:
            by_holder.setdefault(loan.holder["id"], loan)
    in_order = list(by_holder.values())
    for position, one in enumerate(in_order, 1):
        for other in in_order[position : position + _NEIGHBOURS]:
            yield one, other


def _note(issue: Entry, other: Loan, entries: dict[str, Entry], server: Author) -> Entry:
    """Makes the note for the holder of this issue. It has the issue's stamp, so it moves nothing in the record."""
    name = name_of(other.holder)
    data: dict[str, Any] = {
        "item": issue.data["item"],
        "number": issue.data["number"],
        "issue": issue.id,
        "other": other.holder["id"],
        "other_name": name,
        "other_issue": other.issue["id"],
    }
    # A clash can come back, as when a return is undone. A struck note stays struck, so that takes a new id.
    for attempt in count():
        note_id = str(uuid5(UUID(issue.id), f"{other.issue['id']} {attempt} {name}"))
        if _strike_id(note_id) not in entries:
            break
    received = max(issue.received, other.issue["received"])
    marks = tuple(mark for mark in issue.marks if mark.startswith(ERA))
    return replace(issue, id=note_id, kind="property_clashed", data=data, author=server, received=received, marks=marks)


def _strike(note: Entry) -> Entry:
    return replace(note, id=_strike_id(note.id), kind="struck", data={"entry": note.id})


def _strike_id(note_id: str) -> str:
    return str(uuid5(UUID(note_id), "struck"))
