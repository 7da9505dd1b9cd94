"""The one write path. Phones, desk forms and the practice incident all add entries through `append`."""

import logging
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from typing import Any, Literal, NamedTuple, TypedDict, cast
from uuid import uuid4

from sqlalchemy import Connection, select, update

from app.rules.core import times
from app.rules.core.entry import Author, Entry
from app.rules.core.errors import RefusedError
from app.rules.core.names import KindName
from app.rules.core.record import Record, Resource
from app.rules.demob.reassignment import LINKING_KINDS, owed
from app.rules.engine.abridging import abridged, completes
from app.rules.engine.fold import fold_arrival, in_order
from app.rules.engine.merging import owed_to_survivor
from app.rules.engine.salvage import salvage
from app.rules.engine.sending import Sender
from app.rules.engine.validation import DIRECTORY, ROSTER, BeyondRoleError, admit
from app.rules.resources.badges import owed_to_roster
from app.store import clock, entry_rows, group_commit, guard, held, marking, records, riders, tables
from app.store.completion import complete
from app.store.database import is_outage, writing
from app.store.timekeeping import set_backs, stamping

REUSED_ID = "Its id is already in the log with other content."
UNUSABLE = "Muster could not work out what this entry means. Enter it again, and report the fault if it comes back."
# By subject: a check-in, and the record that it makes if the subject has no other entry.
_Folded = dict[str, tuple[Entry, Record]]
_logger = logging.getLogger(__name__)


class Receipt(TypedDict):
    """The final answer to one entry that was sent."""

    id: Any
    status: Literal["recorded", "held"]
    reason: str | None


class Draft(NamedTuple):
    """An entry made on the server, which gets its id and time as it is written."""

    kind: KindName
    subject: str
    data: dict[str, Any]


def _unmarked(entry: Entry) -> Entry:
    return entry


def append(
    log: str,
    author: Author,
    sent: Sequence[object],
    *,
    inspect: Callable[[Entry], Entry] = _unmarked,
    received: str = "",
    all_or_nothing: bool = False,
    distrust: str = "",
    sender: Sender | None = None,
) -> list[Receipt]:
    """Records or holds each entry that was sent, and returns a receipt for each once that is on disk.

    `inspect` may add the server's marks to an entry. With `all_or_nothing`, an entry that would be held
    raises RefusedError instead and nothing is stored: a person at a form can mend it on the spot.
    With `distrust`, every entry that is new is held, for that reason. `sender` is for entries that a phone stamped.
    """
    if not sent:
        return []
    note_clock(log)
    now = received or clock.now()
    admitted = [_admit(log, raw, author, now, inspect) for raw in group_commit.yield_to_writer(sent)]
    if distrust:
        admitted = [_distrusted(outcome, distrust) for outcome in admitted]
    admitted = stamping.stamped(log, admitted, sender)
    ahead = _folded_ahead(admitted)

    def save_new(connection: Connection, entries: list[Entry]) -> None:
        _store(connection, log, marking.marked(log, entries), ahead)

    def save_signatures(connection: Connection, entries: list[Entry]) -> None:
        for whole in entries:
            complete(connection, log, whole)

    def store(connection: Connection) -> list[Entry | RefusedError]:
        last_seq = _lock(connection, log)
        # A copy, since this runs again if another write of its group fails.
        outcomes = list(admitted)
        fresh, completed = _drop_repeats(connection, log, outcomes)
        if all_or_nothing:
            _raise_any_refusal(outcomes)
            guard.check_entries(connection, log, last_seq, fresh)
        unusable = _save_usable(connection, fresh, save_new, all_or_nothing)
        unusable |= _save_usable(connection, completed, save_signatures, all_or_nothing)
        _refuse_unusable(outcomes, unusable)
        for raw, outcome in zip(sent, outcomes, strict=True):
            if isinstance(outcome, RefusedError):
                held.keep(connection, log, raw, str(outcome), author, now)
        return outcomes

    stored = group_commit.write(store)
    return [_receipt(raw, outcome) for raw, outcome in zip(sent, stored, strict=True)]


def write(
    log: str,
    author: Author,
    drafts: Sequence[Draft],
    inspect: Callable[[Entry], Entry] = _unmarked,
    new_id: Callable[[], object] = uuid4,
) -> list[str]:
    """Saves a desk action's entries together, in order and after all that is known, and returns their ids."""
    start = clock.now()
    for subject in {draft.subject for draft in drafts}:
        record = records.find(log, subject)
        if record:
            start = max(start, record["last_at"])
    sent = [
        {"id": str(new_id()), "at": times.later(start, microseconds=step), **draft._asdict()}
        for step, draft in enumerate(drafts, 1)
    ]
    receipts = append(log, author, sent, inspect=inspect, all_or_nothing=True)
    return [receipt["id"] for receipt in receipts]


def note_clock(log: str) -> None:
    """Records that the server's clock has gone back, if it has."""
    if set_backs.unnoted(log):
        with writing() as connection:
            _lock(connection, log)
            _store_owed(connection, log, set_backs.note(connection, log))


@contextmanager
def exclusive() -> Iterator[None]:
    """Runs a block in one transaction. No two such blocks run at once, on any server.

    It is for a check and the entries that rest on it, as in numbering an order.
    """
    with writing() as connection:
        _lock(connection, DIRECTORY)
        yield


def _admit(log: str, raw: object, author: Author, now: str, inspect: Callable[[Entry], Entry]) -> Entry | RefusedError:
    try:
        return inspect(admit(raw, author, now, log))
    except RefusedError as refusal:
        return refusal
    except Exception as error:
        if is_outage(error):
            raise
        _logger.exception("An entry could not be checked.")
        return RefusedError(UNUSABLE)


def _raise_any_refusal(outcomes: list[Entry | RefusedError]) -> None:
    for outcome in outcomes:
        if isinstance(outcome, RefusedError):
            raise outcome


def _refuse_unusable(outcomes: list[Entry | RefusedError], unusable: set[str]) -> None:
    for position, outcome in enumerate(outcomes):
        if isinstance(outcome, Entry) and outcome.id in unusable:
            outcomes[position] = RefusedError(UNUSABLE)


def _save_usable(
    connection: Connection, entries: list[Entry], save: Callable[[Connection, list[Entry]], None], all_or_nothing: bool
) -> set[str]:
    """Saves entries, and returns the ids of those that could not be saved, which leave nothing behind.

    If saving fails, it is undone and tried on each half, down to the single entries at fault.
    """
    if not entries:
        return set()
    # Not `begin_nested`: a full disk ends the whole transaction, and going back to the savepoint would hide why.
    connection.exec_driver_sql("SAVEPOINT entries")
    try:
        save(connection, entries)
    except Exception as error:
        if is_outage(error):
            raise
        connection.exec_driver_sql("ROLLBACK TO entries")
        connection.exec_driver_sql("RELEASE entries")
        if all_or_nothing or len(entries) == 1:
            _logger.exception("An entry could not be saved.")
        if all_or_nothing:
            raise RefusedError(UNUSABLE) from error
        if len(entries) == 1:
            return {entries[0].id}
        middle = len(entries) // 2
        unusable = _save_usable(connection, entries[:middle], save, all_or_nothing)
        return unusable | _save_usable(connection, entries[middle:], save, all_or_nothing)
    connection.exec_driver_sql("RELEASE entries")
    return set()


def _distrusted(outcome: Entry | RefusedError, reason: str) -> Entry | RefusedError:
    """Refuses an entry that would have been recorded. One that is refused already keeps its own reason."""
    if isinstance(outcome, Entry):
        return BeyondRoleError(outcome, reason)
    return outcome


def _folded_ahead(outcomes: list[Entry | RefusedError]) -> _Folded:
    """Folds each check-in by itself before the lock is taken, so that another worker can write meanwhile.

    A check-in is usually all that is known of its subject.
    """
    arrivals = [each for each in outcomes if isinstance(each, Entry) and each.kind == "checked_in"]
    ahead: _Folded = {}
    for arrival in group_commit.yield_to_writer(arrivals):
        # One that fails here fails again as it is saved, and is held then.
        with suppress(Exception):
            ahead[arrival.subject] = (arrival, fold_arrival(arrival))
    return ahead


def _fold(history: list[Entry], fresh_ids: set[str], ahead: _Folded) -> tuple[Record, list[Entry]]:
    """Returns a subject's record and the entries that made it, or raises what a fresh entry made the fold raise.

    An entry that was stored earlier, and that the rules fail on, is left out and blocks no new one.
    """
    if len(history) == 1 and history[0].subject in ahead:
        check_in, record = ahead[history[0].subject]
        if history[0] is check_in:
            return record, history
    salvaged = salvage(history)
    if salvaged.left_out:
        stored = [entry for entry in history if entry.id not in fresh_ids]
        already_left_out = salvage(stored).left_out
        for entry_id, error in salvaged.left_out.items():
            if entry_id not in already_left_out:
                raise error
    assert salvaged.record, "no fresh entry was left out"
    return salvaged.record, salvaged.history


def _lock(connection: Connection, log: str) -> int:
    """Locks the log and returns the number of its last entry.

    The lock is held until commit, so that numbers become visible in order and no cursor can skip one.
    """
    query = select(tables.logs.c.last_seq).filter_by(id=log).with_for_update()
    return int(connection.execute(query).scalar_one())


def _drop_repeats(
    connection: Connection, log: str, outcomes: list[Entry | RefusedError]
) -> tuple[list[Entry], list[Entry]]:
    """Returns the entries that are new, and those that bring the drawn signatures which a receipt left out.

    It also changes `outcomes` for each repeat, which is recorded even if the phone has since lost the role that
    wrote it.
    """
    well_formed: dict[int, Entry] = {}
    for position, outcome in enumerate(outcomes):
        if isinstance(outcome, Entry):
            well_formed[position] = outcome
        elif isinstance(outcome, BeyondRoleError):
            well_formed[position] = outcome.entry
    known = entry_rows.by_id(connection, log, {entry.id for entry in well_formed.values()})
    fresh = []
    completed = []
    for position, entry in well_formed.items():
        earlier = known.get(entry.id)
        if earlier is None:
            if isinstance(outcomes[position], Entry):
                fresh.append(entry)
                # The same batch may hold it twice.
                known[entry.id] = entry
        elif _content(abridged(earlier)) != _content(abridged(entry)):
            outcomes[position] = RefusedError(REUSED_ID)
        else:
            outcomes[position] = earlier
            if completes(entry, earlier):
                completed.append(entry)
    return fresh, completed


def _content(entry: Entry) -> tuple[object, ...]:
    return entry.kind, entry.subject, entry.claimed, entry.data, entry.unread


def _store(connection: Connection, log: str, fresh: list[Entry], ahead: _Folded) -> None:
    """Numbers and saves new entries, with the records that they change and the entries that follow from them."""
    numbered = list(enumerate(fresh, _lock(connection, log) + 1))
    histories = entry_rows.by_subject(connection, log, {entry.subject for entry in fresh})
    for entry in fresh:
        histories[entry.subject].append(entry)
    entry_rows.save(connection, log, numbered)
    changed = {entry.subject: seq for seq, entry in numbered}
    fresh_ids = {entry.id for entry in fresh}
    folded = []
    for subject, seq in changed.items():
        record, histories[subject] = _fold(histories[subject], fresh_ids, ahead)
        folded.append((seq, record))
    records.save(connection, log, folded)
    connection.execute(update(tables.logs).filter_by(id=log).values(last_seq=numbered[-1][0]))
    for _, record in folded:
        if record["type"] == "resource":
            _tell_others(connection, log, cast(Resource, record), histories[record["id"]])
    for top, member in riders.pairs(connection, log, histories):
        _store_owed(connection, log, riders.owed(connection, log, top, member))


def _tell_others(connection: Connection, log: str, resource: Resource, history: list[Entry]) -> None:
    """Writes what a resource's entries owe to other incidents, to the roster and to one that it was merged into."""
    kinds = {entry.kind for entry in history}
    if not kinds.isdisjoint(LINKING_KINDS):
        _tell_other_incidents(connection, log, resource, in_order(history))
    if "badge_linked" in kinds:
        _tell_roster(connection, log, resource, in_order(history))
    if "merged" in kinds:
        _store_owed(connection, log, list(owed_to_survivor(resource, in_order(history))))


def _store_owed(connection: Connection, log: str, entries: list[Entry]) -> None:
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
        _store(connection, log, due, {})


def _tell_roster(connection: Connection, log: str, resource: Resource, history: list[Entry]) -> None:
    """Copies a resource's badge links to the roster, unless the incident is for practice."""
    if connection.execute(select(tables.incidents.c.practice).filter_by(id=log)).scalar():
        return
    written = entry_rows.by_subject(connection, ROSTER, [resource["id"]])[resource["id"]]
    enrolled = any(entry.kind == "enrolled" for entry in written)
    _store_owed(connection, ROSTER, list(owed_to_roster(resource, history, enrolled)))


def _tell_other_incidents(connection: Connection, log: str, resource: Resource, history: list[Entry]) -> None:
    """Writes the entries that a reassignment owes to other incidents.

    They go in the same transaction, so that a reassigned resource is never expected nowhere.
    """
    names = {row.id: row.name for row in connection.execute(select(tables.incidents))}
    for other, entry in owed(resource, history, log, names[log]):
        if other in names and other != entry.subject:
            _store_owed(connection, other, [entry])


def _receipt(raw: object, outcome: Entry | RefusedError) -> Receipt:
    # The id goes back as it was spelled, so that the sender finds its entry.
    entry_id = raw.get("id") if isinstance(raw, dict) else None
    if not isinstance(entry_id, str | int):
        entry_id = None
    if isinstance(outcome, Entry):
        return {"id": entry_id, "status": "recorded", "reason": None}
    return {"id": entry_id, "status": "held", "reason": str(outcome)}
