"""What each family adds to the master list and the board: its lines and cards, as keys that sort as they are shown."""

from collections import Counter
from collections.abc import Iterator

from app.rules.core.record import AT_THE_INCIDENT, Resource, name_of
from app.rules.core.resource_fields import untyped
from app.rules.core.search import natural
from app.rules.overview.index import Key
from app.rules.resources import board
from app.rules.resources.agency_names import agency_key
from app.rules.resources.board import Placement, Racks
from app.rules.resources.headcount import Teams

# The fields that the list can be filtered by, and the value of one that is blank.
BY_FIELD = {"kind": "Kind", "agency": "Agency", "location": "Location"}
NONE = "(none)"
_LAST_PLACE = 999_999


def keys(teams: Teams, racks: Racks) -> Iterator[Key]:
    """Yields its lines, which the list reads from the last key back, and its cards."""
    for arrived, place, resource, depth in teams.in_order():
        yield "line", *arrived, f"{_LAST_PLACE - place:06}", str(depth), resource["id"]
    for resource, placement, _ in board.cards(teams, racks):
        yield card_key(resource, placement)


def filter_key(value: str) -> str:
    """Returns what a filter compares. Capitals and spaces make no other value, as in the totals of hours."""
    return agency_key(value)


def filter_values(counted: Counter[str]) -> list[str]:
    """Lists the values that a filter offers, each in its commonest spelling."""
    spellings: dict[str, str] = {}
    for value in sorted(counted, key=lambda value: (-counted[value], value)):
        spellings.setdefault(filter_key(value), value)
    return sorted(spellings.values(), key=natural)


def card_key(resource: Resource, place: Placement) -> Key:
    """Returns the key of a card, which ends with its id. In each rack, those that are out of service come first."""
    is_working = place.status in ("assigned", "available")
    return "card", place.rack, str(int(is_working)), natural(name_of(resource)), resource["id"]


def sums(teams: Teams, racks: Racks) -> Counter[Key]:
    """Counts its resources by each value that a filter offers and by rack, and its planned assignments."""
    found: Counter[Key] = Counter()
    for resource in teams.by_id.values():
        for name in BY_FIELD:
            found[name, untyped(resource["fields"]).get(name, NONE)] += 1
        if resource["presence"] in AT_THE_INCIDENT:
            found["in_rack", board.placed(teams, resource, racks).rack] += 1
        plan = _plan(resource)
        # A member that has the same plan as its team is part of that one.
        if plan is not None and plan != _plan(teams.parent(resource)):
            found["plans",] += 1
    return found


def _plan(resource: Resource | None) -> dict[str, object] | None:
    if resource is None or resource["presence"] not in AT_THE_INCIDENT:
        return None
    step = board.planned(resource["steps"])
    return step["data"] if step else None
