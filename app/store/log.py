"""The one write path. Phones, desk forms and the practice incident all add entries through `append`."""

import logging
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, Literal, NamedTuple, TypedDict
from uuid import uuid4

from sqlalchemy import Connection

from app.rules.core import times
from app.rules.core.entry import Author, Entry
from app.rules.core.errors import RefusedError
from app.rules.core.names import KindName
from app.rules.engine.abridging import abridged, completes
from app.rules.engine.sending import Sender
from app.rules.engine.validation import DIRECTORY, BeyondRoleError, admit
from app.store import clock, entry_rows, group_commit, guard, held, records
from app.store.appending import folding, marking, portions, saving
from app.store.appending.completion import complete
from app.store.database import BeyondIncidentError, is_outage, is_writing, writing
from app.store.timekeeping import jumps_forward, set_backs, stamping

REUSED_ID = "Its id is already in the log with other content."
UNUSABLE = "Muster could not work out what this entry means. Enter it again, and report the fault if it comes back."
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
    admitted = [_admit(log, raw, author, now, inspect) for raw in sent]
    if distrust:
        admitted = [_distrusted(outcome, distrust) for outcome in admitted]
    admitted = stamping.stamped(log, admitted, sender)
    sizes = portions.sizes(log, admitted)
    admitted = portions.within_the_limit(log, admitted, sizes)
    if all_or_nothing or is_writing():
        return _store(log, author, now, sent, admitted, sizes, all_or_nothing)
    receipts: dict[int, Receipt] = {}
    for portion in portions.divided(admitted, sizes):
        its_sent, its_admitted = [sent[each] for each in portion], [admitted[each] for each in portion]
        receipts |= dict(zip(portion, _store(log, author, now, its_sent, its_admitted, sizes), strict=True))
    return [receipts[position] for position in range(len(sent))]


def _store(
    log: str,
    author: Author,
    now: str,
    sent: Sequence[object],
    admitted: list[Entry | RefusedError],
    sizes: Counter[str],
    all_or_nothing: bool = False,
) -> list[Receipt]:
    """Records or holds each of these in one transaction."""
    ahead = folding.ahead(log, [outcome for outcome in admitted if isinstance(outcome, Entry)], sizes)

    def save_new(connection: Connection, entries: list[Entry]) -> None:
        saving.save(connection, log, marking.marked(log, entries), ahead)

    def save_signatures(connection: Connection, entries: list[Entry]) -> None:
        for whole in entries:
            complete(connection, log, whole)

    def store(connection: Connection) -> list[Entry | RefusedError]:
        last_seq = saving.lock(connection, log)
        # A copy, since this may run again.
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

    try:
        stored = group_commit.write(store, log if set_backs.is_of_an_incident(log) else "")
    except BeyondIncidentError:
        # Such as a reassignment, which writes to the other incident too.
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


def reinstate(log: str, entries: list[Entry]) -> list[Entry]:
    """Adds entries that another copy of this log had recorded, exactly as they were. Returns those that it added."""

    def save(connection: Connection, some: list[Entry]) -> None:
        saving.save(connection, log, some, {})

    with writing() as connection:
        known = entry_rows.by_id(connection, log, {entry.id for entry in entries})
        lacking = [entry for entry in entries if entry.id not in known]
        unusable = _save_usable(connection, lacking, save, all_or_nothing=False)
    return [entry for entry in lacking if entry.id not in unusable]


def note_clock(log: str) -> None:
    """Records that the server's clock has jumped, if it has."""
    if jumps_forward.unnoted(log) or set_backs.unnoted(log):
        with writing() as connection:
            saving.lock(connection, log)
            saving.save_owed(connection, log, set_backs.note(connection, log))
            saving.save_owed(connection, log, jumps_forward.note(log))


@contextmanager
def exclusive(incident: str = "") -> Iterator[None]:
    """Runs a block in one transaction. No two such blocks run at once, on any server.

    It is for a check and the entries that rest on it, as in numbering an order. With `incident`, the check reads
    only that incident, and keeps out only its writers.
    """
    with writing(incident) as connection:
        saving.lock(connection, incident or DIRECTORY)
        # A block cannot be run again, so an entry that it owes to another log waits for that log's lock.
        connection.execution_options(incident="")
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


def _receipt(raw: object, outcome: Entry | RefusedError) -> Receipt:
    # The id goes back as it was spelled, so that the sender finds its entry.
    entry_id = raw.get("id") if isinstance(raw, dict) else None
    if not isinstance(entry_id, str | int):
        entry_id = None
    if isinstance(outcome, Entry):
        return {"id": entry_id, "status": "recorded", "reason": None}
    return {"id": entry_id, "status": "held", "reason": str(outcome)}
