"""Which families a change to the racks can move, so that no other is counted again.

A rack bears on a family only if one of its records **mentions** it: by its id in a move, or by name at check-in.
"""

from app.rules.core.record import Listing, Rack, Resource, Tour, steps_of, tours_of
from app.rules.core.search import plain
from app.rules.resources.board import Racks


def mentioned_by(family: list[Resource]) -> set[str]:
    """Returns the id of every rack that the family was ever moved to, and every place that was typed for it."""
    found = set()
    for resource in family:
        states: list[Tour | Listing] = [*tours_of(resource), *resource.get("earlier", [])]
        for state in states:
            found.add(plain(state["fields"].get("assignment", "")))
            found.add(plain(state["fields"].get("location", "")))
            found.update(step["data"].get("rack", "") for step in steps_of(state["steps"], "status_changed"))
    return found - {""}


def mentions_of(rack_id: str, rack: Rack) -> set[str]:
    """Returns all that a record can mention this rack by."""
    return {rack_id, *map(plain, [rack["name"], *rack.get("former_names", [])])}


def changed_mentions(before: Racks, after: Racks) -> set[str]:
    """Returns the mentions that may mean something else under the later racks."""
    changed: set[str] = set()
    for rack_id in before.keys() | after.keys():
        old, new = before.get(rack_id), after.get(rack_id)
        if old == new:
            continue
        old_mentions = mentions_of(rack_id, old) if old else set()
        new_mentions = mentions_of(rack_id, new) if new else set()
        kept = set()
        if old and new and _apart_from_names(old) == _apart_from_names(new):
            # A renamed rack keeps its cards, except under a name that another rack has had too.
            kept = (old_mentions & new_mentions) - _mentions_of_others(rack_id, after)
        changed |= (old_mentions | new_mentions) - kept
    return changed


def _apart_from_names(rack: Rack) -> dict[str, object]:
    return {part: value for part, value in rack.items() if part not in ("name", "former_names", "named_at")}


def _mentions_of_others(rack_id: str, racks: Racks) -> set[str]:
    found = set()
    for other_id, other in racks.items():
        if other_id != rack_id:
            found |= mentions_of(other_id, other)
    return found
