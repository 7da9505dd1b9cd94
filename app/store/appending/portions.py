"""Keeps one batch from holding the lock for long, and one resource's history from growing without end."""

from collections import Counter, defaultdict
from collections.abc import Collection, Sequence

from sqlalchemy import func, select

from app.rules.core.entry import Entry
from app.rules.core.errors import RefusedError
from app.rules.engine.kinds import KINDS
from app.rules.engine.validation import BeyondRoleError
from app.rules.resources.presence import DEPARTURES
from app.store import entry_rows, tables
from app.store.database import reading

# Sixty days of hourly roll calls, with twenty other entries a day, come to about a quarter of this.
MOST_ENTRIES = 10_000
# Room beyond that for the entries which say that it is missing, found or gone.
_RESERVE = 1000
_OF_SAFETY = ("accounted_for", *DEPARTURES)
FULL = (
    f"This resource has {MOST_ENTRIES:,} entries, the most that one can have. "
    "Check it out, and check it in again by name as a new resource."
)
# The entries, stored and new, that the subjects of one transaction may have between them.
_MOST_AT_ONCE = 2000

Outcome = Entry | RefusedError


def sizes(log: str, outcomes: Sequence[Outcome]) -> Counter[str]:
    """Counts the stored entries of each subject of a batch."""
    subjects = {outcome.subject for outcome in outcomes if isinstance(outcome, Entry)}
    column = tables.entries.c.subject
    query = select(column, func.count().label("entries")).filter_by(log=log).group_by(column)
    with reading() as connection:
        return Counter({row.subject: row.entries for row in entry_rows.among(connection, query, column, subjects)})


def within_the_limit(log: str, outcomes: list[Outcome], stored: Counter[str]) -> list[Outcome]:
    """Returns the outcomes, with a refusal for each new entry that its resource has no room for."""
    if max(stored.values(), default=0) + len(outcomes) <= MOST_ENTRIES:
        return outcomes
    known = _known(log, [outcome.id for outcome in outcomes if isinstance(outcome, Entry)])
    counts = stored.copy()
    checked = list(outcomes)
    for position, entry in enumerate(outcomes):
        if not isinstance(entry, Entry) or entry.id in known or KINDS[entry.kind].record != "resource":
            continue
        room = MOST_ENTRIES + _RESERVE if entry.kind in _OF_SAFETY else MOST_ENTRIES
        if counts[entry.subject] >= room:
            checked[position] = BeyondRoleError(entry, FULL)
        else:
            counts[entry.subject] += 1
    return checked


def _known(log: str, ids: Collection[str]) -> set[str]:
    with reading() as connection:
        return set(entry_rows.by_id(connection, log, ids))


def divided(outcomes: list[Outcome], stored: Counter[str]) -> list[list[int]]:
    """Divides a batch into portions, each a list of positions in it. A subject's entries stay together.

    Most batches are one portion.
    """
    if stored.total() + len(outcomes) <= _MOST_AT_ONCE:
        return [list(range(len(outcomes)))]
    positions: dict[str, list[int]] = defaultdict(list)
    # A phone's link to its own resource holds for the whole batch, so the entries that can make one go first.
    for outcome in outcomes:
        if isinstance(outcome, Entry) and outcome.kind in ("phone_linked", "checked_in"):
            positions[outcome.subject] = []
    for position, outcome in enumerate(outcomes):
        positions[outcome.subject if isinstance(outcome, Entry) else ""].append(position)
    portions: list[list[int]] = [[]]
    weight = 0
    for subject, own in positions.items():
        own_weight = stored[subject] + len(own)
        if portions[-1] and weight + own_weight > _MOST_AT_ONCE:
            portions.append([])
            weight = 0
        portions[-1] += own
        weight += own_weight
    return [sorted(portion) for portion in portions]
