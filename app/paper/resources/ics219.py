"""ICS 219, the Resource Status Cards: the board as T-cards to cut out, rack by rack."""

import re
from collections import defaultdict
from collections.abc import Iterator

from app.paper.kit.preparer import Preparer
from app.paper.resources.ics219_faces import OnBoard, header_card, resource_card
from app.paper.resources.ics219_sheet import Card, print_cards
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


def _by_rack(teams: Teams, racks: board.Racks, chosen: list[Resource] | None) -> dict[str, list[OnBoard]]:
    wanted = {resource["id"] for resource in chosen or []}
    racked: dict[str, list[OnBoard]] = defaultdict(list)
    for card in map(OnBoard._make, board.cards(teams, racks)):
        if chosen is None or any(each["id"] in wanted for each in (card.resource, *card.members)):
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
