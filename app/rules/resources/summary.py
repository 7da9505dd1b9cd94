"""An incident's counts and hours at one moment."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from math import fsum

from app.rules.core.record import Resource, name_of
from app.rules.core.search import natural
from app.rules.resources import sign_in
from app.rules.resources.attendance import comings_and_goings
from app.rules.resources.found import Found, everyone_found
from app.rules.resources.headcount import Teams, is_one_person
from app.rules.resources.progress import missing_report
from app.rules.resources.resource_kinds import KIND_OF_CLASS, class_of
from app.rules.resources.stays import Stay, stays
from app.rules.resources.time_worked import Worked, person_hours, time_worked, worked_in
from app.rules.resources.turnout import Attendee, attendees
from app.rules.resources.vocabulary import CLASSES

NO_AGENCY = "No agency given"


@dataclass
class OfKind:
    """What is on site of one kind. Those aboard a vehicle or in a crew are counted with it."""

    kind: str
    resources_on_site: int = 0
    people_on_site: int = 0


@dataclass
class OfAgency:
    agency: str
    resources_on_site: int = 0
    people_on_site: int = 0
    people_off_site: int = 0
    person_hours: float = 0.0
    person_hours_on_site: float = 0.0


@dataclass(frozen=True)
class CameFrom:
    """All who have come from one agency, or from several."""

    agency: str
    home_units: list[str]
    # A team or vehicle stands for its members.
    names: list[str]
    # Each once, however often they came.
    people: int
    first_in: str | None
    # None until the last of them has gone.
    last_out: str | None
    people_on_site: int
    person_hours_on_site: float
    person_hours: float


@dataclass(frozen=True)
class Summary:
    """Its names, but for `comings_and_goings`, are those of the JSON export, which programs read."""

    people_on_site: int
    people_off_site: int
    people_remote: int
    people_expected: int
    people_gone: int
    # Of recorded shifts: the time report's total.
    person_hours: float
    # The sign-in sheet's total.
    person_hours_on_site: float
    resources_on_site: int
    resources_on_site_by_class: dict[str, int]
    # On site or remote. Their people are in none of these numbers.
    resources_with_no_head_count: int
    # Their names.
    reported_missing: list[str]
    by_kind: list[OfKind]
    by_agency: list[OfAgency]
    # The names of those whose hours a jump of the server's clock may have made wrong.
    clock_jumped_for: list[str] = field(default_factory=list)
    came_from: list[CameFrom] = field(default_factory=list)
    # What the chart is drawn from.
    comings_and_goings: dict[str, int] = field(default_factory=dict)
    missing_and_found: list[Found] = field(default_factory=list)

    @property
    def came(self) -> CameFrom:
        """Returns all the agencies as one."""
        return added_up("All agencies", self.came_from)


def summarize(resources: list[Resource], now: str) -> Summary:
    """Counts the people, resources and hours of an incident. `resources` is every record."""
    teams, tours = Teams(resources), stays(resources)
    worked, visits = worked_in(tours, now), sign_in.visits_in(tours, now)
    active = list(teams.by_id.values())
    on_site = [resource for resource in active if resource["presence"] == "on_site"]
    gone = [resource for resource in active if resource["presence"] == "gone"]
    missing = [name_of(resource) for resource in active if missing_report(resource["steps"])]
    jumped = {name_of(each.stay.tour) for each in worked if each.clock_jumped()}
    count = teams.count()
    by_agency = _by_agency(teams, tours, worked, visits)
    return Summary(
        people_on_site=count.people,
        people_off_site=count.off_site,
        people_remote=count.remote,
        people_expected=count.expected,
        people_gone=sum(teams.unnamed(resource) for resource in gone),
        person_hours=person_hours(worked),
        person_hours_on_site=fsum(visit.person_hours for visit in visits),
        resources_on_site=teams.count(on_site).resources,
        resources_on_site_by_class=_by_class(teams, on_site),
        resources_with_no_head_count=count.uncounted,
        reported_missing=sorted(missing, key=natural),
        by_kind=_by_kind(teams, on_site),
        by_agency=by_agency,
        clock_jumped_for=sorted(jumped, key=natural),
        came_from=_came_from(by_agency, attendees(resources, tours)),
        comings_and_goings=dict(comings_and_goings(span for stay in tours for span in stay.spans)),
        missing_and_found=everyone_found(active),
    )


def added_up(label: str, lines: list[CameFrom]) -> CameFrom:
    """Returns one line for these agencies, with no names."""
    first_in, last_out = _first_in_and_last_out([line for line in lines if line.first_in])
    return CameFrom(
        agency=label,
        home_units=[],
        names=[],
        people=sum(line.people for line in lines),
        first_in=first_in,
        last_out=last_out,
        people_on_site=sum(line.people_on_site for line in lines),
        person_hours_on_site=fsum(line.person_hours_on_site for line in lines),
        person_hours=fsum(line.person_hours for line in lines),
    )


def left_open_overnight(resources: list[Resource], now: str, zone: str) -> list[str]:
    """Names those whose hours include a shift that was left open overnight."""
    names = {name_of(each.stay.tour) for each in time_worked(resources, now) if each.left_open(zone)}
    return sorted(names, key=natural)


def _by_class(teams: Teams, on_site: list[Resource]) -> dict[str, int]:
    found = dict.fromkeys(CLASSES, 0)
    for resource in on_site:
        found[class_of(resource["fields"])] += teams.count([resource]).resources
    return found


def _by_kind(teams: Teams, on_site: list[Resource]) -> list[OfKind]:
    lines: dict[str, OfKind] = {}
    for resource in on_site:
        count, parent = teams.count([resource]), teams.parent(resource)
        if not (count.resources or count.people):
            continue
        fields = resource["fields"]
        if parent and is_one_person(fields) and not count.resources:
            fields = parent["fields"]
        kind = fields.get("kind") or KIND_OF_CLASS[class_of(fields)]
        line = lines.setdefault(_key(kind), OfKind(kind))
        line.resources_on_site += count.resources
        line.people_on_site += count.people
    return sorted(lines.values(), key=lambda line: natural(line.kind))


def _by_agency(
    teams: Teams, tours: list[Stay], worked: Iterable[Worked], visits: Iterable[sign_in.Visit]
) -> list[OfAgency]:
    lines: dict[str, OfAgency] = {}

    def line_of(agency: str) -> OfAgency:
        return lines.setdefault(_key(agency), OfAgency(agency or NO_AGENCY))

    for stay in tours:
        if stay.tour is stay.resource and stay.resource["presence"] in ("on_site", "off_site"):
            count, line = teams.count([stay.resource]), line_of(stay.agency)
            line.resources_on_site += count.resources
            line.people_on_site += count.people
            line.people_off_site += count.off_site
    for each in worked:
        line = line_of(each.stay.agency)
        line.person_hours += person_hours([each])
    for visit in visits:
        line = line_of(visit.agency)
        line.person_hours_on_site += visit.person_hours
    return sorted(lines.values(), key=lambda line: (line.agency == NO_AGENCY, natural(line.agency)))


def _came_from(by_agency: list[OfAgency], came: list[Attendee]) -> list[CameFrom]:
    # An agency whose people only worked remotely may have no hours.
    totals = {_key(line.agency): line for line in by_agency}
    groups: dict[str, list[Attendee]] = defaultdict(list)
    for attendee in came:
        agency = attendee.agency or NO_AGENCY
        totals.setdefault(_key(agency), OfAgency(agency))
        groups[_key(agency)].append(attendee)

    lines = []
    for key, total in totals.items():
        group = groups[key]
        first_in, last_out = _first_in_and_last_out(group)
        line = CameFrom(
            agency=total.agency,
            home_units=sorted({each.home_unit for each in group if each.home_unit}, key=natural),
            names=[each.name for each in group if not each.is_member],
            people=sum(each.people for each in group),
            first_in=first_in,
            last_out=last_out,
            people_on_site=total.people_on_site,
            person_hours_on_site=total.person_hours_on_site,
            person_hours=total.person_hours,
        )
        if group or total.person_hours:
            lines.append(line)
    return lines


def _first_in_and_last_out(came: Sequence[Attendee | CameFrom]) -> tuple[str | None, str | None]:
    ins = [each.first_in for each in came if each.first_in]
    outs = [each.last_out for each in came if each.last_out]
    if len(outs) < len(came):
        return min(ins, default=None), None
    return min(ins, default=None), max(outs, default=None)


def _key(typed: str) -> str:
    return " ".join(typed.casefold().split())
