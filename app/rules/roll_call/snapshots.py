"""How a resource stood on the list before each change to it, which a roll call must not lose sight of."""

from collections.abc import Callable
from typing import Any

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


def earlier_listings(ordered: list[Entry], fold: Callable[[list[Entry]], Resource]) -> list[Listing]:
    """Lists how the resource was listed before each change to its listing, oldest first.

    A move or a release needs none, since its step has a time of its own.
    """
    if len(ordered) == 1:
        return []
    check_in_times = [_took_effect(entry) for entry in ordered if entry.kind == "checked_in"]
    arrived = min(check_in_times, default=times.NEVER)
    change_times = {_took_effect(entry) for entry in ordered if _rewrites(entry)}
    found = []
    for at in sorted(change_times):
        if at <= arrived:
            continue
        before = listing(fold([entry for entry in ordered if _took_effect(entry) < at]), until=at)
        after = listing(fold([entry for entry in ordered if _took_effect(entry) <= at]))
        if _gist(before) != _gist(after):
            found.append(before)
    return found


def _took_effect(entry: Entry) -> str:
    """Returns when an entry changed the list. An import may date its entries back to what the file says."""
    at = max(entry.at, str(entry.data.get(COPIED_AT, "")))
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
