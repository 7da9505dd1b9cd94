"""How a resource stood on the list before each change to it, which a roll call must not lose sight of."""

from collections.abc import Callable
from typing import Any

from app.rules.core import times
from app.rules.core.entry import Entry
from app.rules.core.record import Listing, Resource
from app.rules.core.roles import DESK
from app.rules.resources.progress import ARRIVALS, DEPARTURES
from app.rules.resources.timeline import MOVEMENTS

# What decides whether it is called, with whom, and as how many.
DECIDING = (
    *("personnel", "team", "aboard", "remote", "checked_in_at"),
    *("kind", "resource_class", "vehicle", "formation", "assignment", "location"),
)
PLACING = frozenset({"checked_in", "status_changed", "shift_started", "merged", *MOVEMENTS, *DEPARTURES})
# On an entry that a merge copied. The copy keeps its original's time, but changed this record only then.
COPIED_AT = "copied_at"
# A struck check-in takes these with it, and a search needs them.
_FOR_A_SEARCH = ("name", "leader", "contact")


def listing(resource: Resource, until: str = times.NEVER) -> Listing:
    return {
        "until": until,
        "stage": resource["stage"],
        "tour": len(resource["past_tours"]),
        "fields": {name: value for name, value in resource["fields"].items() if name in (*DECIDING, *_FOR_A_SEARCH)},
        "steps": [step for step in resource["steps"] if step["kind"] in PLACING],
    }


def earlier(ordered: list[Entry], fold: Callable[[list[Entry]], Resource]) -> list[Listing]:
    """Oldest first. A move or a release needs none, since its step has a time of its own."""
    if len(ordered) == 1:
        return []
    arrived = min((_made(entry) for entry in ordered if entry.kind == "checked_in"), default=times.NEVER)
    found = []
    for at in sorted({_made(entry) for entry in ordered if _rewrites(entry) and _made(entry) > arrived}):
        before = listing(fold([entry for entry in ordered if _made(entry) < at]), at)
        after = listing(fold([entry for entry in ordered if _made(entry) <= at]))
        if _gist(before) != _gist(after):
            found.append(before)
    return found


def _made(entry: Entry) -> str:
    """When it changed the list. An import may date its entries back to what the file says."""
    return max(entry.at, str(entry.data.get(COPIED_AT, "")), entry.received if DESK in entry.author.roles else "")


def _rewrites(entry: Entry) -> bool:
    if entry.kind == "corrected":
        return any(name in entry.data for name in DECIDING)
    if entry.kind in ("struck", "merged", *ARRIVALS):
        return True
    if entry.kind in MOVEMENTS and "happened_at" in entry.data:
        return True
    return entry.kind in PLACING and _made(entry) > entry.at


def _gist(state: Listing) -> tuple[Any, ...]:
    return state["tour"], [state["fields"].get(name) for name in DECIDING], [step["id"] for step in state["steps"]]
