"""The transportation manifest: who and what travels together, with a numbered line for every person."""

from collections.abc import Iterator, Sequence
from itertools import count, islice

from reportlab.lib.pagesizes import letter

from app.paper.common.phrases import counted, dotted, people
from app.paper.demob import journey
from app.paper.demob.manifest_lines import ManifestLine, lines_of
from app.paper.kit.marks import Answer
from app.paper.kit.pages import Side, Stationery, print_forms, when
from app.paper.kit.preparer import Preparer
from app.paper.kit.rows import LIGHT_SHADE, SHADE, Row, Stack, beside, block, column_headings
from app.paper.kit.text import CENTRE, RIGHT, Text
from app.rules.core.record import Resource, first
from app.rules.demob import teamwork, travel
from app.rules.demob.release_lists import ReleaseLine
from app.rules.resources.headcount import Teams
from app.rules.resources.presence import happened
from app.rules.resources.progress import RELEASES, arrival, marked_name, release
from app.rules.resources.resource_kinds import FORMATIONS, is_vehicle
from app.rules.resources.team_doubts import leader_of
from app.store.incidents import Incident

_COLUMNS = {"No.": 30, "Name or Vehicle": 246, "Agency": 130, "Order No.": 80, "Weight (lb)": 70}
_WIDTHS = list(_COLUMNS.values())
_LINE_HEIGHT, _INDENT = 19, 10
# A mistyped number of people must not print hundreds of empty pages.
_MOST_BLANK_LINES = 100
_ON_BLANK_FORM = 22


def render(incident: Incident, resources: list[Resource], tops: list[Resource], preparer: Preparer) -> bytes:
    """`resources` is every record. Each of `tops` gets a manifest, with those who travel with it; none, a blank."""
    stationery = Stationery("TRANSPORTATION MANIFEST", letter, incident, preparer)
    teams = Teams(resources)
    return print_forms(stationery, [_form(stationery, teams, top) for top in tops] or [_form(stationery, teams, None)])


def render_all(incident: Incident, resources: list[Resource], final: list[ReleaseLine], preparer: Preparer) -> bytes:
    """Prints a manifest for each line of the final release list, and for each party that has left by ICS 221."""
    teams = Teams(resources)
    tops = [line.resource for line in final]
    for resource in sorted(teams.by_id.values(), key=arrival):
        head = teamwork.head(teams, resource)
        if release(resource["steps"]) and (head is resource or not release(head["steps"])):
            tops.append(resource)
    return render(incident, resources, tops, preparer)


def _form(stationery: Stationery, teams: Teams, top: Resource | None) -> list[Side]:
    incident, lines = stationery.incident, lines_of(teams, top) if top else []
    number = travel.itinerary(top["steps"]).get("manifest_number", "") if top else ""
    cells = [
        block("Incident:", incident.name, incident.number),
        block("Resource:", marked_name(top) if top else ""),
        block("Manifest Number:", number),
    ]
    head = Stack(Row(cells, least=30), *_journey(teams, top, incident.zone), column_headings(list(_COLUMNS), _WIDTHS))
    rows = list(_rows(teams, lines[0], count(1)) if lines else _blank_lines(range(1, _ON_BLANK_FORM + 1)))
    rows[-1].keep_with_next = True
    ending = Stack(*([_totals(lines)] if top else []), _signatures(stationery.preparer))
    return [Side(head, [*rows, ending], Stack())]


def _journey(teams: Teams, top: Resource | None, zone: str) -> list[Row]:
    steps = top["steps"] if top else []
    way, released = travel.itinerary(steps), first(steps, *RELEASES)
    leaving = when(happened(released) if released else travel.planned_departure(steps), zone)
    leader, number = teamwork.leader_contact(teams, top) if top else ("", "")
    rows = (
        [
            block("Departure Location:", way.get("departure_location", "")),
            block("Departed:" if released else "Planned Departure:", leaving),
            block("Travel Method and Reservation:", dotted(way.get("method"), way.get("reservation"))),
        ],
        [
            block("Destination:", journey.destination(top) if top else ""),
            block(
                "Estimated Arrival:", journey.arrival(steps, zone), "Stops overnight" if way.get("overnight") else ""
            ),
            block("Contact While Traveling:", number, leader),
        ],
    )
    return [Row(cells, least=30) for cells in rows]


def _rows(teams: Teams, line: ManifestLine, numbers: Iterator[int]) -> Iterator[Row]:
    """A resource, its named people, an empty line for each of its others, and then its vehicles."""
    yield _row(teams, line, str(next(numbers)) if line.is_person else "")
    yield from (row for member in line.members if member.is_person for row in _rows(teams, member, numbers))
    yield from _blank_lines(list(islice(numbers, line.people - line.is_person)))
    yield from (row for member in line.members if not member.is_person for row in _rows(teams, member, numbers))


def _row(teams: Teams, line: ManifestLine, number: str) -> Row:
    fields, indent = line.resource["fields"], _INDENT * line.depth
    name = Text(marked_name(line.resource), 9, bold=not line.is_person, indent=indent)
    cells = [
        Text(number, 8, align=CENTRE),
        Stack(name, Text(_described(teams, line), 7, indent=indent)),
        Text(fields.get("agency", "")),
        Text(fields.get("order_number", "")),
        Text(f"{line.weight:,}" if line.weight else "", align=RIGHT),
    ]
    shade, heads_others = 1 if line.is_person else LIGHT_SHADE, bool(line.members) or line.people > line.is_person
    return Row(cells, _WIDTHS, least=_LINE_HEIGHT, middle=True, shade=shade, keep_with_next=heads_others)


def _described(teams: Teams, line: ManifestLine) -> str:
    fields = line.resource["fields"]
    given, leader = fields.get("weight", 0), leader_of(teams, line.resource)
    return dotted(
        "" if line.is_person else FORMATIONS.get(fields.get("formation", "")) or fields.get("kind"),
        f"leader {leader}" if leader and not line.is_person else "",
        f"{given:,} lb with its members" if given > line.weight else "",
    )


def _blank_lines(numbers: Sequence[int]) -> Iterator[Row]:
    for number in numbers[:_MOST_BLANK_LINES]:
        cells = [Text(str(number), 8, align=CENTRE), *(Stack() for _ in _WIDTHS[1:])]
        yield Row(cells, _WIDTHS, least=_LINE_HEIGHT, middle=True)
    if more := len(numbers[_MOST_BLANK_LINES:]):
        yield Row([Text(f"And {more:,} more, to be listed on a separate sheet.")], least=_LINE_HEIGHT, middle=True)


def _totals(lines: list[ManifestLine]) -> Row:
    everyone, named = sum(line.people for line in lines), sum(line.is_person for line in lines)
    vehicles = sum(is_vehicle(line.resource["fields"]) for line in lines)
    weight, unweighed = sum(line.weight for line in lines), sum(line.people for line in lines if not line.weighed)
    notes = dotted(
        f"{everyone - named:,} to be named on the empty lines" if everyone > named else "",
        f"no weight is given for {people(unweighed)}" if weight and unweighed else "",
    )
    words = Stack(Text(f"Total: {people(everyone)}, {counted(vehicles, 'vehicle')}", 10, bold=True), Text(notes, 8))
    pounds = Text(f"{weight:,}" if weight else "", 10, bold=True, align=RIGHT)
    return Row([words, pounds], (sum(_WIDTHS[:-1]), _WIDTHS[-1]), shade=SHADE, middle=True)


def _signatures(preparer: Preparer) -> Row:
    signers = (("Prepared by:", ", ".join(filter(None, (preparer.name, preparer.position)))), ("Leader or driver:", ""))
    lines = (beside(Answer(*who), Answer("Signature:"), Answer("Date/Time:"), shares=(46, 32, 22)) for who in signers)
    return Row([Stack(*lines, gap=16)], padding=(4, 14))
