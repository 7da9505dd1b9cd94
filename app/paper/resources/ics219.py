"""ICS 219, the Resource Status Cards: the board as T-cards to cut out, rack by rack, and then the released."""

import re
from collections import defaultdict
from collections.abc import Iterator

from app.paper.kit.preparer import Preparer
from app.paper.resources.ics219_faces import OnBoard, header_card, released_header_card, resource_card
from app.paper.resources.ics219_sheet import Card, print_cards
from app.paper.resources.ics219_status import gone_since
from app.rules.core.log_time import just_before
from app.rules.core.record import Operations, Resource, name_of
from app.rules.resources import board
from app.rules.resources.headcount import Count, Teams
from app.rules.resources.whereabouts import count_by_rack
from app.store.incidents import Incident


def render(
    incident: Incident,
    resources: list[Resource],
    operations: Operations,
    preparer: Preparer,
    chosen: list[Resource] | None = None,
) -> bytes:
    """`resources` is every record. `chosen` gives just the cards that those are on, with no header cards."""
    return print_cards(incident, preparer, _cards(Teams(resources), operations["racks"], chosen, incident.zone))


def _cards(teams: Teams, racks: board.Racks, chosen: list[Resource] | None, zone: str) -> Iterator[Card]:
    racked = _by_rack(teams, racks, chosen)
    counts = count_by_rack(teams, teams.by_id.values(), racks)
    active = sorted((key for key, rack in racks.items() if not rack["removed"]), key=lambda key: _order(racks, key))
    for key in [*active, *([""] if "" in counts else [])]:
        if chosen is None:
            yield header_card(teams, racks, key, racked[key], counts.get(key, Count()))
        for card in sorted(racked[key], key=lambda card: _natural(name_of(card.resource))):
            yield resource_card(teams, racks, card, zone)
    released = [card for card in _released(teams, racks) if _is_wanted(card, chosen)]
    if released and chosen is None:
        yield released_header_card(teams, released)
    for card in sorted(released, key=lambda card: _natural(name_of(card.resource))):
        yield resource_card(teams, racks, card, zone)


def _released(teams: Teams, racks: board.Racks) -> Iterator[OnBoard]:
    """Yields a card for each team or single resource that has gone, where it last stood, with its members that have."""
    for resource in teams.by_id.values():
        parent = teams.parent(resource)
        if resource["presence"] == "gone" and not (parent and parent["presence"] == "gone"):
            place = board.placed(teams, resource, racks, just_before(gone_since(resource)))
            yield OnBoard(resource, place, list(_gone_members(teams, resource)))


def _gone_members(teams: Teams, resource: Resource) -> Iterator[Resource]:
    for member in teams.members(resource):
        if member["presence"] == "gone":
            yield member
            yield from _gone_members(teams, member)


def _is_wanted(card: OnBoard, chosen: list[Resource] | None) -> bool:
    if chosen is None:
        return True
    on_it = {each["id"] for each in (card.resource, *card.members)}
    return any(resource["id"] in on_it for resource in chosen)


def _by_rack(teams: Teams, racks: board.Racks, chosen: list[Resource] | None) -> dict[str, list[OnBoard]]:
    racked: dict[str, list[OnBoard]] = defaultdict(list)
    for card in map(OnBoard._make, board.cards(teams, racks)):
        if _is_wanted(card, chosen):
            racked[card.place.rack].append(card)
    return racked


def _order(racks: board.Racks, key: str) -> tuple[bool, str, bool, str]:
    """Staging areas first. A branch comes just before its divisions and groups."""
    rack = racks[key]
    branch = racks.get(rack["branch"] or "", rack)
    return rack["kind"] != "staging", _natural(branch["name"]), branch is not rack, _natural(rack["name"])


def _natural(name: str) -> str:
    """Engine 9 sorts before Engine 12."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(9), name.casefold())
