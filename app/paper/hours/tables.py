"""The hours by day as tables, for the spreadsheets. Each line is its cells by their headings."""

from collections import defaultdict
from datetime import date
from decimal import Decimal
from math import fsum

from app.paper.common.phrases import dotted, first_few, kind_and_type
from app.paper.hours.phrases import still_here_words
from app.paper.resources.time_tables import Line
from app.rules.core import times
from app.rules.core.short_code import short_code
from app.rules.hours.day_lines import DayLine
from app.rules.hours.timebook import Timebook
from app.rules.hours.volunteers import Donated, verdict

_OF_A_LINE = (
    *("Name", "Date", "Agency", "In", "Out", "Hours", "People", "Person-hours", "Place", "Assignment", "Kind"),
    *("Hours on shift", "Person-hours on shift", "Note", "Tag code"),
)
DAILY_HEADINGS = (*_OF_A_LINE, "Vehicle or equipment", "Supervisor")
VOLUNTEER_HEADINGS = (*_OF_A_LINE[:10], "Hourly value", "Value", *_OF_A_LINE[10:], "Why a volunteer")


def daily_lines(book: Timebook) -> list[Line]:
    table = []
    for sheet in book.sheets:
        signed = sheet.signature_words(book.zone)
        for line in sheet.lines:
            is_vehicle = "Yes" if line.worked.is_vehicle else "No"
            table.append(
                _cells(book, line) | {"Agency": sheet.agency, "Vehicle or equipment": is_vehicle, "Supervisor": signed}
            )
    return table


def volunteer_lines(book: Timebook, donated: Donated) -> list[Line]:
    table = []
    for line in donated.lines:
        cells = _cells(book, line)
        cells["Hourly value"], cells["Value"] = _number(donated.hourly_value), _number(donated.of(line).value)
        cells["Why a volunteer"] = verdict(line.stay, book.decisions).why
        table.append({heading: cells[heading] for heading in VOLUNTEER_HEADINGS})
    return table


def donated_sums(donated: Donated) -> Line:
    return {"Person-hours": float(donated.person_hours), "Value": _number(donated.value)}


def by_day(book: Timebook) -> list[Line]:
    """Gives a line for each resource and day, with its hours on site beside those on shift."""
    days: dict[tuple[date, str], list[DayLine]] = defaultdict(list)
    for line in book.lines:
        days[line.day, line.subject].append(line)
    return [_day_of_one(book, lines) for lines in days.values()]


def by_agency_and_day(book: Timebook) -> list[Line]:
    table: list[Line] = []
    for sheet in book.sheets:
        vehicles = [line for line in sheet.lines if line.worked.is_vehicle]
        table.append(
            {
                "Agency": sheet.agency,
                "Date": sheet.day,
                **_person_hours(sheet.lines),
                "Vehicle hours on site": fsum(line.hours for line in _on_site(vehicles)),
                "Vehicle hours on shift": fsum(line.shift_hours for line in vehicles),
                "Lines to check": sum(map(book.is_doubted, sheet.lines)),
                "Supervisor": sheet.signature_words(book.zone),
            }
        )
    return table


def doubts(book: Timebook) -> list[Line]:
    rows = [(sheet.title, sheet.standing_words, sheet.signature_words(book.zone)) for sheet in book.to_sign_again]
    rows += [(doubt.name, ", ".join(doubt.unchecked), doubt.words) for doubt in book.unchecked]
    if here := book.still_here(book.lines):
        rows.append((first_few([line.name for line in here.lines], 500), here.label, still_here_words(here)))
    return [{"Name": name, "Doubt": doubt, "What was recorded": words} for name, doubt, words in rows]


def _cells(book: Timebook, line: DayLine) -> Line:
    is_counted = line.people is not None
    return {
        "Name": line.name,
        "Date": line.day,
        "Agency": line.stay.agency,
        "In": times.wall_clock(line.start, book.zone),
        "Out": None if line.is_open else times.wall_clock(line.end, book.zone),
        "Hours": round(line.hours, 2),
        "People": line.people,
        "Person-hours": round(line.person_hours, 2) if is_counted else None,
        "Place": line.place,
        "Assignment": line.work,
        "Kind": kind_and_type(line.stay.fields),
        "Hours on shift": round(line.shift_hours, 2),
        "Person-hours on shift": round(line.shift_person_hours, 2) if is_counted else None,
        "Note": dotted(*book.notes([line])),
        "Tag code": short_code(line.subject),
    }


def _day_of_one(book: Timebook, lines: list[DayLine]) -> Line:
    last = lines[-1]
    present = [line for line in lines if line.presence]
    has_left = bool(present) and not present[-1].is_open
    return {
        "Name": last.name,
        "Date": last.day,
        "Agency": last.stay.agency,
        "Kind": kind_and_type(last.stay.fields),
        "First in": times.wall_clock(present[0].start, book.zone) if present else None,
        "Last out": times.wall_clock(present[-1].end, book.zone) if has_left else None,
        "Hours on site": fsum(line.hours for line in _on_site(lines)),
        "Shift hours": fsum(line.shift_hours for line in lines) or None,
        "Hours remote": fsum(line.hours for line in lines if line.presence == "remote") or None,
        "People": "Not given" if last.people is None else last.people,
        **_person_hours(lines),
        "Assignment": ", ".join(dict.fromkeys(line.work for line in lines)),
        "Notes": dotted(*book.notes(lines)),
        "Tag code": short_code(last.subject),
    }


def _person_hours(lines: list[DayLine]) -> Line:
    return {
        "Person-hours on site": fsum(line.person_hours for line in _on_site(lines)),
        "Person-hours on shift": fsum(line.shift_person_hours for line in lines) or None,
        "Person-hours remote": fsum(line.person_hours for line in lines if line.presence == "remote") or None,
    }


def _on_site(lines: list[DayLine]) -> list[DayLine]:
    return [line for line in lines if line.presence == "on_site"]


def _number(amount: Decimal | None) -> float | None:
    return None if amount is None else float(amount)
