"""The one write path. Phones, desk forms and the practice incident all add entries through `append`."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, Literal, NamedTuple, TypedDict, cast
from uuid import uuid4

from sqlalchemy import Connection, select, update

from app.rules.core import times
from app.rules.core.entry import Author, Entry
from app.rules.core.errors import RefusedError
from app.rules.core.record import Record, Resource
from app.rules.demob.reassignment import LINKING_KINDS, owed
from app.rules.engine.abridging import abridged, completes
from app.rules.engine.fold import fold, fold_arrival, in_order
from app.rules.engine.merging import owed_to_survivor
from app.rules.engine.validation import DIRECTORY, ROSTER, BeyondRoleError, admit
from app.rules.resources.badges import owed_to_roster
from app.store import clock, entry_rows, group_commit, held, marking, records, riders, tables
from app.store.completion import complete
from app.store.database import writing

REUSED_ID = "Its id is already in the log with other content."
_Folded = dict[str, tuple[Entry, Record]]


class Receipt(TypedDict):
    id: Any
    status: Literal["recorded", "held"]
    reason: str | None


class Draft(NamedTuple):
    """An entry made on the server, which gets its id and time as it is written."""

    kind: str
    subject: str
    data: dict[str, Any]


def append(
    log: str,
    author: Author,
    sent: Sequence[object],
    *,
    inspect: Callable[[Entry], Entry] = lambda entry: entry,
    received: str = "",
    all_or_nothing: bool = False,
    distrust: str = "",
) -> list[Receipt]:
    """Gives each entry a final answer, once that answer is on disk.

    `inspect` may add the server's marks to an entry. With `all_or_nothing`, an entry that would be held
    raises RefusedError instead and nothing is stored: a person at a form can mend it on the spot.
    With `distrust`, every entry that is new is held, for that reason.
    """
    if not sent:
        return []
    now = received or clock.now()
    admitted = [_admit(log, raw, author, now, inspect) for raw in group_commit.giving_way(sent)]
    if distrust:
        admitted = [BeyondRoleError(o, distrust) if isinstance(o, Entry) else o for o in admitted]
    ahead = _folded_ahead(admitted)

    def store(connection: Connection) -> list[Entry | RefusedError]:
        seq, outcomes = _lock(connection, log), list(admitted)
        fresh, completed = _drop_repeats(connection, log, outcomes)
        for raw, outcome in zip(sent, outcomes, strict=True):
            if isinstance(outcome, RefusedError):
                if all_or_nothing:
                    raise outcome
                held.keep(connection, log, raw, str(outcome), author, now)
        if fresh:
            _store(connection, log, seq, marking.marked(log, fresh), ahead)
        for whole in completed:
            complete(connection, log, whole)
        return outcomes

    return [_receipt(raw, outcome) for raw, outcome in zip(sent, group_commit.write(store), strict=True)]


def write(
    log: str,
    author: Author,
    drafts: Sequence[Draft],
    inspect: Callable[[Entry], Entry] = lambda entry: entry,
    new_id: Callable[[], object] = uuid4,
) -> list[str]:
    """Saves a desk action's entries together, in order and after all that is known, and returns their ids."""
    known = (records.find(log, subject) for subject in {draft.subject for draft in drafts})
    start = max([clock.now(), *(record["last_at"] for record in known if record)])
    sent = [
        {"id": str(new_id()), "at": times.later(start, microseconds=step), **draft._asdict()}
        for step, draft in enumerate(drafts, 1)
    ]
    return [receipt["id"] for receipt in append(log, author, sent, inspect=inspect, all_or_nothing=True)]


@contextmanager
def alone() -> Iterator[None]:
    """For a check and the entries that rest on it, as in numbering an order. No two run at once, on any server."""
    with writing() as connection:
        _lock(connection, DIRECTORY)
        yield


def _admit(log: str, raw: object, author: Author, now: str, inspect: Callable[[Entry], Entry]) -> Entry | RefusedError:
    try:
        return inspect(admit(raw, author, now, log))
    except RefusedError as refusal:
        return refusal


def _folded_ahead(outcomes: list[Entry | RefusedError]) -> _Folded:
    """A check-in is usually all that is known of its subject. Folding it before the lock lets another worker write."""
    arrivals = [each for each in outcomes if isinstance(each, Entry) and each.kind == "checked_in"]
    return {each.subject: (each, fold_arrival(each)) for each in group_commit.giving_way(arrivals)}


def _record_of(history: list[Entry], ahead: _Folded) -> Record:
    guess = ahead.get(history[0].subject)
    return guess[1] if guess and len(history) == 1 and history[0] is guess[0] else fold(history)


def _lock(connection: Connection, log: str) -> int:
    """Held until commit, so that numbers become visible in order and no cursor can skip one."""
    query = select(tables.logs.c.last_seq).filter_by(id=log).with_for_update()
    return int(connection.execute(query).scalar_one())


def _drop_repeats(
    connection: Connection, log: str, outcomes: list[Entry | RefusedError]
) -> tuple[list[Entry], list[Entry]]:
    """Returns the entries that are new and those known only from a receipt, and mends `outcomes` for repeats.

    A repeat is recorded even if the phone has since lost the role that wrote it.
    """
    sound = [outcome.entry if isinstance(outcome, BeyondRoleError) else outcome for outcome in outcomes]
    known = entry_rows.by_id(connection, log, {entry.id for entry in sound if isinstance(entry, Entry)})
    fresh, completed = [], []
    for position, entry in enumerate(sound):
        if not isinstance(entry, Entry):
            continue
        if earlier := known.get(entry.id):
            same = _content(abridged(earlier)) == _content(abridged(entry))
            outcomes[position] = earlier if same else RefusedError(REUSED_ID)
            if same and completes(entry, earlier):
                completed.append(entry)
        elif entry is outcomes[position]:
            fresh.append(known.setdefault(entry.id, entry))
    return fresh, completed


def _content(entry: Entry) -> tuple[object, ...]:
    return entry.kind, entry.subject, entry.claimed, entry.data


def _store(connection: Connection, log: str, last_seq: int, fresh: list[Entry], ahead: _Folded) -> None:
    numbered = list(enumerate(fresh, last_seq + 1))
    histories = entry_rows.by_subject(connection, log, {entry.subject for entry in fresh})
    for entry in fresh:
        histories[entry.subject].append(entry)
    entry_rows.save(connection, log, numbered)
    changed = {entry.subject: seq for seq, entry in numbered}
    folded = [(seq, _record_of(histories[subject], ahead)) for subject, seq in changed.items()]
    records.save(connection, log, folded)
    connection.execute(update(tables.logs).filter_by(id=log).values(last_seq=numbered[-1][0]))
    for _, record in folded:
        if record["type"] == "resource":
            _tell_others(connection, log, cast(Resource, record), histories[record["id"]])
    for top, member in riders.pairs(connection, log, histories):
        _store_owed(connection, log, riders.owed(connection, log, top, member))


def _tell_others(connection: Connection, log: str, resource: Resource, history: list[Entry]) -> None:
    kinds = {entry.kind for entry in history}
    if not kinds.isdisjoint(LINKING_KINDS):
        _tell_other_incidents(connection, log, resource, in_order(history))
    if "badge_linked" in kinds:
        _tell_roster(connection, log, resource, in_order(history))
    if "merged" in kinds:
        _store_owed(connection, log, list(owed_to_survivor(resource, in_order(history))))


def _store_owed(connection: Connection, log: str, entries: list[Entry]) -> None:
    """Those not yet written. A strike is owed only for an entry that was."""
    named = {each for entry in entries for each in (entry.id, entry.data.get("entry", entry.id))}
    known = entry_rows.by_id(connection, log, named).keys()
    coming = {entry.id for entry in entries if entry.kind != "struck"}
    due = [e for e in entries if e.id not in known and e.data.get("entry", e.id) in {e.id, *known, *coming}]
    if due:
        _store(connection, log, _lock(connection, log), due, {})


def _tell_roster(connection: Connection, log: str, resource: Resource, history: list[Entry]) -> None:
    if connection.execute(select(tables.incidents.c.practice).filter_by(id=log)).scalar():
        return
    written = entry_rows.by_subject(connection, ROSTER, [resource["id"]])[resource["id"]]
    enrolled = any(entry.kind == "enrolled" for entry in written)
    _store_owed(connection, ROSTER, list(owed_to_roster(resource, history, enrolled)))


def _tell_other_incidents(connection: Connection, log: str, resource: Resource, history: list[Entry]) -> None:
    """In the same transaction, so that a reassigned resource is never expected nowhere."""
    names = {row.id: row.name for row in connection.execute(select(tables.incidents))}
    for other, entry in owed(resource, history, log, names[log]):
        if other in names and other != entry.subject:
            _store_owed(connection, other, [entry])


def _receipt(raw: object, outcome: Entry | RefusedError) -> Receipt:
    # The id goes back as it was spelled, so that the sender finds its entry.
    entry_id = raw.get("id") if isinstance(raw, dict) else None
    entry_id = entry_id if isinstance(entry_id, str | int) else None
    if isinstance(outcome, Entry):
        return {"id": entry_id, "status": "recorded", "reason": None}
    return {"id": entry_id, "status": "held", "reason": str(outcome)}
