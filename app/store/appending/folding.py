"""Works out the records that new entries will make. It needs no lock, so a long fold keeps no other writer waiting."""

from collections import defaultdict
from collections.abc import Collection
from contextlib import suppress
from typing import NamedTuple, cast

from sqlalchemy import Connection, select

from app.rules.core.entry import Entry
from app.rules.core.record import Record, Resource
from app.rules.engine.salvage import salvage
from app.rules.roll_call import snapshots
from app.store import entry_rows, tables
from app.store.appending import marking
from app.store.database import reading
from app.store.upkeep import damage

# A history shorter than this folds in less time than its new entries' marks take to find.
_LONG = 50


class _Row(NamedTuple):
    """A stored record."""

    seq: int
    body: str


class Folded(NamedTuple):
    record: Record
    # The entries that made it.
    history: list[Entry]
    # Those of them that are new, and the record that they were added to.
    fresh: list[Entry]
    stored: _Row | None


def ahead(log: str, entries: list[Entry]) -> dict[str, Folded]:
    """Folds each subject as it will be if nobody else writes about it first."""
    arriving = _by_subject(entries)
    with reading() as connection:
        rows = _rows(connection, log, arriving)
        histories = entry_rows.by_subject(connection, log, arriving)
    known = {entry.id for history in histories.values() for entry in history}
    unknown = [entry for entry in entries if entry.id not in known]
    found = {}
    # What fails here fails again as it is saved, and is held then.
    with suppress(Exception):
        if any(len(histories[subject]) + len(new) > _LONG for subject, new in arriving.items()):
            unknown = marking.marked(log, unknown)
        for subject, fresh in _by_subject(unknown).items():
            found[subject] = _fold(histories[subject], fresh, rows.get(subject))
    return found


def under_the_lock(connection: Connection, log: str, fresh: list[Entry], early: dict[str, Folded]) -> dict[str, Folded]:
    """Returns the fold of each subject: the early one, unless its entries or its stored record have changed since."""
    arriving = _by_subject(fresh)
    rows = _rows(connection, log, arriving)
    found = {}
    for subject, new in arriving.items():
        folded = early.get(subject)
        if folded and folded.stored == rows.get(subject) and folded.fresh == new:
            found[subject] = folded
    unfolded = [subject for subject in arriving if subject not in found]
    histories = entry_rows.by_subject(connection, log, unfolded)
    for subject in unfolded:
        found[subject] = _fold(histories[subject], arriving[subject], rows.get(subject))
    return found


def _by_subject(entries: list[Entry]) -> dict[str, list[Entry]]:
    found = defaultdict(list)
    for entry in entries:
        found[entry.subject].append(entry)
    return found


def _rows(connection: Connection, log: str, subjects: Collection[str]) -> dict[str, _Row]:
    stored = tables.records.c
    query = select(stored.id, stored.seq, stored.body).filter_by(log=log)
    return {row.id: _Row(row.seq, row.body) for row in entry_rows.among(connection, query, stored.id, subjects)}


def _fold(before: list[Entry], fresh: list[Entry], stored: _Row | None) -> Folded:
    """Folds one subject, or raises what a fresh entry made the fold raise.

    An entry that was stored earlier, and that the rules fail on, is left out and blocks no new one.
    """
    salvaged = salvage([*before, *fresh], _settled(stored, fresh))
    if salvaged.left_out:
        already_left_out = salvage(before).left_out
        for entry_id, error in salvaged.left_out.items():
            if entry_id not in already_left_out:
                raise error
    assert salvaged.record, "no fresh entry was left out"
    return Folded(salvaged.record, salvaged.history, fresh, stored)


def _settled(stored: _Row | None, fresh: list[Entry]) -> snapshots.Settled:
    record = damage.decoded(stored.body, dict) if stored else None
    if record is None:
        return snapshots.NOTHING_SETTLED
    return snapshots.settled_before(cast(Resource, record), fresh)
