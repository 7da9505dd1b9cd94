"""The time report for Finance, as a workbook."""

from collections import defaultdict

from app.paper.hours import tables
from app.paper.resources import time_tables
from app.rules.core.record import Operations, Resource
from app.rules.hours.decisions import Decisions
from app.rules.hours.timebook import Timebook
from app.rules.resources.operations import periods
from app.sheets.hours_workbook import Table, workbook
from app.store.incidents import Incident

_NOTES = {
    "People": "A line for each tour. People who are not listed by name share the line of their team or vehicle. "
    "Time off site is not counted.",
    "Vehicles": "A line for each tour of a vehicle, an aircraft or a piece of equipment. Time off site is not counted.",
    "Agencies": "Hours on shift are the recorded shifts. Hours on incident are those on site or remote, up to now.",
    "Shifts": "A team's shift is repeated for its members, and has a new line where its head count changed. "
    "Add up person-hours, which count nobody twice.",
    "Days": "A line for each person or vehicle and day. Hours on site leave out time off site. "
    "Shift hours are empty where no shift was recorded.",
    "Agencies by day": "The totals of each daily sheet, and whether its supervisor has signed it.",
    "To check": "What is doubtful in these hours. Mend it at the desk, under Paperwork, Hours.",
}


def as_xlsx(incident: Incident, resources: list[Resource], operations: Operations, now: str) -> bytes:
    """Makes the report from the records alone, with no signatures or checks. `resources` is every record."""
    return of_timebook(
        incident, Timebook(resources, operations, Decisions(), incident.zone, now, incident.name), operations
    )


def of_timebook(incident: Incident, book: Timebook, operations: Operations) -> bytes:
    worked, zone = book.worked, incident.zone
    begun = periods(operations, max([book.now, *(shift.end for each in worked for shift in each.shifts)]))
    lines_of = defaultdict(list)
    for line in book.lines:
        lines_of[line.stay].append(line)
    marks = {stay: book.marks(lines) for stay, lines in lines_of.items()}
    lines = {
        "People": time_tables.by_person(worked, zone, marks),
        "Vehicles": time_tables.by_vehicle(worked, zone, marks),
        "Agencies": time_tables.by_agency(worked, zone),
        "Shifts": time_tables.by_shift(worked, begun, zone),
        "Days": tables.by_day(book),
        "Agencies by day": tables.by_agency_and_day(book),
        "To check": tables.doubts(book),
    }
    totals = {"Agencies": time_tables.totals("All agencies", worked, zone)}
    sheets = [Table(name, _NOTES[name], lines[name], totals.get(name)) for name in lines]
    return workbook("Time report", incident, book.now, sheets)
