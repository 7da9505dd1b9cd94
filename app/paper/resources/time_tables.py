"""The time report's tables: by person, by vehicle, by agency and by shift."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from datetime import date

from app.paper.common.periods import period_at
from app.paper.common.phrases import dotted, kind_and_type
from app.rules.core import times
from app.rules.core.record import name_of
from app.rules.core.short_code import short_code
from app.rules.resources.agency_names import agency_key
from app.rules.resources.clock_times import CLOCK_JUMPED
from app.rules.resources.headcount import is_one_person
from app.rules.resources.operations import Period
from app.rules.resources.shifts import Shift
from app.rules.resources.sign_in import changed_number
from app.rules.resources.stays import Stay
from app.rules.resources.time_worked import Stint, Worked, person_hours

Value = str | int | float | date | None
Line = dict[str, Value]
# The words for what is doubtful in each tour.
Marks = Mapping[Stay, list[str]]
NO_SHIFT = "No shift recorded"
LEFT_OPEN = "CHECK: shift left open overnight"


def by_person(worked: list[Worked], zone: str, marks: Marks | None = None) -> list[Line]:
    table = []
    for each in filter(_has_people, worked):
        on_site: Line = {"Hours on site": each.site_hours, "Person-hours on site": each.site_person_hours}
        table.append(_person(each, zone) | on_site | _doubts(each, marks))
    return table


def by_vehicle(worked: list[Worked], zone: str, marks: Marks | None = None) -> list[Line]:
    table = []
    for each in worked:
        if each.is_vehicle:
            last: Line = {"Notes": _notes(each, zone), "Hours on site": each.site_hours}
            table.append(_who(each) | _hours(each, zone) | last | _doubts(each, marks))
    return table


def by_agency(worked: list[Worked], zone: str = "UTC") -> list[Line]:
    agencies: dict[str, list[Worked]] = defaultdict(list)
    for each in worked:
        agencies[agency_key(each.stay.agency)].append(each)
    groups = (agencies[key] for key in sorted(agencies, key=lambda key: (not key, key)))
    return [totals(group[0].stay.agency or "No agency given", group, zone) for group in groups]


def by_shift(worked: list[Worked], periods: list[Period], zone: str) -> list[Line]:
    listed = sorted(((each, shift) for each in worked for shift in _printed(each)), key=lambda pair: pair[1].start)
    return [_who(each) | _periods(shift, periods) | _shift(each, shift, zone) for each, shift in listed]


def totals(agency: str, group: list[Worked], zone: str = "UTC") -> Line:
    staffed = [each for each in group if each.most_people or each.incident_person_hours]
    vehicles = [each for each in group if each.is_vehicle]
    uncounted = sum(each.stay.people is None for each in group)
    return {
        "Agency": agency,
        "People": _heads(staffed),
        "Person-hours on shift": _on_shift(staffed),
        "Person-hours on incident": _sum([each.incident_person_hours for each in staffed]),
        "People with no shift recorded": _heads(each for each in staffed if not each.shifts),
        "Vehicles": len({each.stay.resource["id"] for each in vehicles}),
        "Vehicle hours on shift": _sum([each.shift_hours for each in vehicles], NO_SHIFT),
        "Vehicle hours on incident": _sum([each.incident_hours for each in vehicles]),
        "Vehicles with no shift recorded": len({each.stay.resource["id"] for each in vehicles if not each.shifts}),
        "Notes": dotted(
            "Includes shifts left open overnight" if any(each.left_open(zone) for each in group) else "",
            CLOCK_JUMPED if any(each.clock_jumped() for each in group) else "",
            "Includes open shifts" if any(each.open for each in group) else "",
            f"Number of people not given for {uncounted}" if uncounted else "",
        ),
        "Person-hours on site": _sum([each.site_person_hours for each in staffed]),
        "Vehicle hours on site": _sum([each.site_hours for each in vehicles]),
    }


def _doubts(each: Worked, marks: Marks | None) -> Line:
    return {"Doubts": dotted(*(marks or {}).get(each.stay, []))}


def _has_people(each: Worked) -> bool:
    """Whether it has, or ever had, people who are on no other line."""
    return each.stay.people != 0 or bool(round(each.incident_person_hours or 0, 2) or each.most_people)


def _printed(each: Worked) -> list[Stint]:
    """Lists its shifts, each cut where its head count changed, without the moments between one save's entries."""
    whole = {(shift.start, shift.end) for shift in each.shifts}
    return [stint for stint in each.stints if round(stint.hours, 2) or (stint.start, stint.end) in whole]


def _on_shift(staffed: list[Worked]) -> Value:
    if any(each.shifts for each in staffed):
        return person_hours(staffed)
    return NO_SHIFT if staffed else None


def _person(each: Worked, zone: str) -> Line:
    people = each.stay.people
    named = is_one_person(each.stay.fields) and people == 1
    whose = "" if named else "Its people who are not listed by name"
    shift_hours = each.shift_person_hours if each.shifts else NO_SHIFT
    return {
        **_who(each),
        "People": "Not given" if people is None else people,
        **_hours(each, zone),
        "Person-hours on shift": shift_hours,
        "Person-hours on incident": each.incident_person_hours,
        "Notes": dotted(whose, changed_number(each.stay.spans), _notes(each, zone)),
    }


def _who(each: Worked) -> Line:
    stay = each.stay
    teams = dict.fromkeys(name_of(parent.tour) for _, parent in stay.memberships)
    return {
        "Name": name_of(stay.tour),
        "Tag code": short_code(stay.resource["id"]),
        "Agency": stay.agency,
        "Kind": kind_and_type(stay.fields),
        "Order number": stay.fields.get("order_number"),
        "Member of": ", ".join(teams) or None,
        "Tour": stay.number,
    }


def _hours(each: Worked, zone: str) -> Line:
    return {
        "Checked in": times.wall_clock(each.stay.start, zone) if each.stay.start else "No check-in",
        "Released": times.wall_clock(each.stay.end, zone) if each.stay.end else "Not released",
        "Shifts": len(each.shifts) or None,
        "Shift hours": each.shift_hours if each.shifts else NO_SHIFT,
        "Hours on incident": each.incident_hours,
    }


def _periods(shift: Shift, periods: list[Period]) -> Line:
    # A shift that ends as the next period starts is not in that one.
    moments = (shift.start, max(shift.start, times.later(shift.end, microseconds=-1)))
    begins, ends = (period_at(periods, moment) for moment in moments)
    return {
        "Operational period": begins.number if begins else "None set",
        "Runs into period": ends.number if ends and ends != begins else None,
    }


def _shift(each: Worked, shift: Stint, zone: str) -> Line:
    return {
        "Start": times.wall_clock(shift.start, zone),
        "End": "Still open" if shift.open else times.wall_clock(shift.end, zone),
        "Shift hours": shift.hours,
        "People": "Not given" if shift.people is None else shift.people,
        "Person-hours on shift": None if shift.people is None else shift.hours * shift.people,
        "Notes": _notes(each, zone, shift),
    }


def _notes(each: Worked, zone: str, shift: Shift | None = None) -> str:
    taken = f"Shifts taken from {each.taken_from}" if each.taken_from else ""
    still_open = "Open shift, counted to now" if (shift or each).open else ""
    is_out = shift is None and each.stay.tour is each.stay.resource and each.stay.resource["presence"] == "off_site"
    overnight = LEFT_OPEN if each.left_open(zone, shift) else ""
    jumped = CLOCK_JUMPED if each.clock_jumped(shift) else ""
    return dotted(jumped, overnight, still_open, taken, "Off site now" if is_out else "")


def _sum(hours: list[float | None], unknown: str | None = None) -> Value:
    known = [each for each in hours if each is not None]
    return float(sum(known)) if known else unknown if hours else None


def _heads(group: Iterable[Worked]) -> int:
    """Counts the people of these lines as each ended. Those who return are counted once."""
    most: dict[str, int] = defaultdict(int)
    for each in group:
        most[each.stay.resource["id"]] = max(most[each.stay.resource["id"]], each.stay.people or 0)
    return sum(most.values())
