"""What a T-card says."""

from collections.abc import Iterator
from typing import NamedTuple

from app.paper.common.phrases import dotted, kind_and_type, people
from app.paper.kit.lettering import printable
from app.paper.kit.pages import day, when
from app.paper.kit.rows import Row, Stack
from app.paper.kit.text import CENTRE, Piece, Text
from app.paper.resources.ics219_sheet import Card
from app.paper.resources.ics219_status import field, present_status, released_status, status_block
from app.rules.core.record import Resource
from app.rules.core.short_code import short_code
from app.rules.resources.board import Placement, Racks
from app.rules.resources.headcount import Count, Teams, is_one_person
from app.rules.resources.kinds import RACK_KINDS
from app.rules.resources.progress import marked_name
from app.rules.resources.resource_kinds import FORMATIONS, look
from app.rules.resources.team_doubts import leader_of
from app.rules.resources.whereabouts import NO_RACK, count_by_rack, count_words

# Longer text is too small to read in the head, so the stem repeats it.
_LONGEST_IN_HEAD = 50
# A longer list of members would push the status off the first card.
_MOST_ABOVE_STATUS = 20


class OnBoard(NamedTuple):
    resource: Resource
    place: Placement
    members: list[Resource]


def header_card(teams: Teams, racks: Racks, key: str, cards: list[OnBoard], count: Count | None = None) -> Card:
    """`count` is the rack's, from a caller that has counted every rack at once."""
    rack = racks.get(key)
    branch = racks.get(rack["branch"] or "") if rack else None
    kind = dotted(RACK_KINDS[rack["kind"]] if rack else "", branch["name"] if branch and not branch["removed"] else "")
    if count is None:
        count = count_by_rack(teams, teams.by_id.values(), racks).get(key, Count())
    return _header(rack["name"] if rack else NO_RACK, kind, count_words(count), cards)


def released_header_card(teams: Teams, cards: list[OnBoard]) -> Card:
    """Makes the header card of those who have gone."""
    gone = sum(_people(teams, card) for card in cards)
    return _header("Released", "No longer at the incident", f"{people(gone)} gone", cards)


def _header(name: str, kind: str, held: str, cards: list[OnBoard]) -> Card:
    title = Text(name, 22, bold=True, align=CENTRE, tallest=44, whole_words_to=10)
    head = Row([Stack(title, Text(kind, 9, align=CENTRE, tallest=23))], least=72, middle=True)
    return Card("gray", head, [Row([field("When printed:", held)]), Row([field("Resource cards:", f"{len(cards):,}")])])


def resource_card(teams: Teams, racks: Racks, card: OnBoard, zone: str) -> Card:
    resource, labels = card.resource, _head_labels(teams, card)
    repeated = [Row([field(label, text)]) for label, text in labels.items() if len(printable(text)) > _LONGEST_IN_HEAD]
    if resource["presence"] == "gone":
        status = [released_status(racks, resource, card.place, zone)]
    else:
        status = [present_status(teams, racks, resource, card.place, zone), status_block()]
    members = list(_members(teams, card))
    lists = [*members, *status] if len(card.members) <= _MOST_ABOVE_STATUS else [*status, *members]
    body = [*_details(teams, resource, zone), *lists, *repeated]
    return Card(look(resource["fields"]).card, _head(labels), body, status_block())


def _people(teams: Teams, card: OnBoard) -> int:
    return sum(map(teams.unnamed, (card.resource, *card.members)))


def _head_labels(teams: Teams, card: OnBoard) -> dict[str, str]:
    fields = card.resource["fields"]
    formation = FORMATIONS.get(fields.get("formation", ""), "")
    if formation.lower() in fields.get("kind", "").lower():
        formation = ""
    name = marked_name(card.resource)
    if card.resource["presence"] == "gone":
        # In a rack, only the head shows.
        name += " (GONE)"
    return {
        "Name/ID #:": name,
        "# Pers:": "" if teams.lacks_head_count(card.resource) else f"{_people(teams, card):,}",
        "LDW:": day(fields.get("last_work_day")),
        "ST/Unit, Agency:": dotted(fields.get("state"), fields.get("agency")),
        "Cat/Kind/Type:": dotted(fields.get("category"), formation, kind_and_type(fields)),
        "Order #:": fields.get("order_number", ""),
    }


def _head(labels: dict[str, str]) -> Stack:
    sizes = (14, 14, 8, 8, 8, 8)
    cells = [
        Stack(Text(label, 6, bold=True), Text(text, size, bold=size > 8, tallest=24, whole_words_to=6))
        for (label, text), size in zip(labels.items(), sizes, strict=True)
    ]
    return Stack(Row(cells[:3], (136, 38, 54), least=36), Row(cells[3:], (87, 87, 54), least=36))


def _details(teams: Teams, resource: Resource, zone: str) -> Iterator[Piece]:
    fields = resource["fields"]
    arrival = field("Date/Time Checked In:", f"{when(fields.get('checked_in_at'), zone)}\n{fields.get('location', '')}")
    yield Row([arrival, field("Tag Code:", short_code(resource["id"]))], (3, 2))
    if "leader" in fields or not is_one_person(fields):
        yield Row([field("Leader Name:", leader_of(teams, resource))], least=23)
    yield Row([field("Primary Contact Information:", fields.get("contact", ""))], least=23)
    yield Row([field("Home Base:", fields.get("home_unit", ""))], least=23)
    if parent := teams.parent(resource):
        yield Row([field("Member of:", marked_name(parent))])


def _members(teams: Teams, card: OnBoard) -> Iterator[Piece]:
    """Those that stand as it does, and then those that have a card of their own."""
    listed = {member["id"] for member in card.members}
    apart = [m for m in teams.members(card.resource) if m["presence"] != "expected" and m["id"] not in listed]
    for label, members in (("Resource ID #(s) or Name(s):", card.members), ("On cards of their own:", apart)):
        if members:
            yield Row([field(label, "; ".join(map(marked_name, members)))])
