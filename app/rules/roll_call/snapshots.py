"""How a resource stood on the list before each change to it, which a roll call must not lose sight of."""

from collections import Counter
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from app.rules.core import times
from app.rules.core.entry import Entry
from app.rules.core.marks import NOT_THEIRS
from app.rules.core.names import KindName
from app.rules.core.record import Listing, Resource
from app.rules.core.resource_fields import as_fields
from app.rules.core.roles import DESK
from app.rules.resources.presence import MOVEMENTS, presence_spans
from app.rules.resources.progress import ARRIVALS, DEPARTURES

# What decides whether it is called, with whom, and as how many.
DECIDING = (
    *("personnel", "team", "aboard", "remote", "checked_in_at"),
    *("kind", "resource_class", "vehicle", "formation", "assignment", "location"),
)
PLACING: frozenset[KindName] = frozenset(
    {"checked_in", "status_changed", "shift_started", "merged", *MOVEMENTS, *DEPARTURES}
)
# On an entry that a merge copied. The copy keeps its original's time, but changed this record only then.
COPIED_AT = "copied_at"
# A struck check-in takes these with it, and a search needs them.
_FOR_A_SEARCH = ("name", "leader", "contact")
# Each change costs two folds. If one batch has more than this about one resource, the rest count as one.
MOST_CHANGES_AT_ONCE = 20


class Settled(NamedTuple):
    """The earlier listings of a stored record that new entries cannot alter: all that were replaced before `until`."""

    listings: Sequence[Listing]
    until: str


NOTHING_SETTLED = Settled((), "")
# For a fold whose record is not stored, and that no roll call reads.
NO_LISTINGS = Settled((), times.NEVER)


def settled_before(stored: Resource, fresh: list[Entry]) -> Settled:
    """Returns what still holds of a stored record's earlier listings, once these entries are added."""
    until = min(map(_took_effect, fresh))
    return Settled([state for state in stored.get("earlier", []) if state["until"] < until], until)


def listing(resource: Resource, until: str = times.NEVER) -> Listing:
    """Returns the part of a resource that a roll call goes by. `until` is when a change replaced it."""
    # An answer to an earlier call may be all that put it on site.
    turns = {span.start for span in presence_spans([resource])}
    placing = [step for step in resource["steps"] if step["kind"] in PLACING or step["at"] in turns]
    return {
        "until": until,
        "stage": resource["stage"],
        "tour": len(resource["past_tours"]),
        "fields": as_fields(
            {name: value for name, value in resource["fields"].items() if name in (*DECIDING, *_FOR_A_SEARCH)}
        ),
        "steps": placing,
        "changes": resource.get("changes", []),
    }


def earlier_listings(ordered: list[Entry], fold: Callable[[list[Entry]], Resource], since: str = "") -> list[Listing]:
    """Lists how the resource was listed before each change to its listing from that time on, oldest first.

    A move or a release needs none, since its step has a time of its own.
    """
    changes = [entry for entry in ordered if _rewrites(entry)] if len(ordered) > 1 else []
    if all(max(_took_effect(entry), entry.received) < since for entry in changes):
        return []
    took_effect = {entry.id: _took_effect(entry) for entry in ordered} | _of_floods(changes)
    arrived = min((took_effect[entry.id] for entry in changes if entry.kind == "checked_in"), default=times.NEVER)
    found = []
    for at in sorted({took_effect[entry.id] for entry in changes}):
        if at <= arrived or at < since:
            continue
        before = listing(fold([entry for entry in ordered if took_effect[entry.id] < at]), until=at)
        after = listing(fold([entry for entry in ordered if took_effect[entry.id] <= at]))
        if _gist(before) != _gist(after):
            found.append(before)
    return found


def _of_floods(changes: list[Entry]) -> dict[str, str]:
    """Returns, by id, when each change took effect that is past the most for its batch: as the batch arrived.

    A roll call that began before then goes by the list without them, until a caller confirms the change.
    """
    found = {}
    in_batch: Counter[str] = Counter()
    for entry in sorted(changes, key=_took_effect):
        in_batch[entry.received] += 1
        if in_batch[entry.received] > MOST_CHANGES_AT_ONCE:
            found[entry.id] = max(_took_effect(entry), entry.received)
    return found


def _took_effect(entry: Entry) -> str:
    """Returns when an entry changed the list. An import may date its entries back to what the file says."""
    at = max(entry.at, entry.data[COPIED_AT]) if COPIED_AT in entry.data else entry.at
    if DESK in entry.author.roles:
        return max(at, entry.received)
    return at


def _rewrites(entry: Entry) -> bool:
    """Whether an entry can change what the list says of a time before it took effect."""
    if entry.kind == "corrected":
        return any(name in entry.data for name in DECIDING)
    if entry.kind in ("struck", "merged", "crew_changed", *ARRIVALS):
        return True
    if entry.kind == "reviewed":
        return bool(entry.data["flag"] == NOT_THEIRS)
    if entry.kind in MOVEMENTS and "happened_at" in entry.data:
        return True
    return entry.kind in PLACING and _took_effect(entry) > entry.at


def _gist(state: Listing) -> tuple[Any, ...]:
    """Returns the parts of a listing in which a difference matters to a roll call."""
    fields = [state["fields"].get(name) for name in DECIDING]
    return state["tour"], fields, [step["id"] for step in state["steps"]], state.get("changes")
