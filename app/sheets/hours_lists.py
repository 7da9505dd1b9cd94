"""The daily sheets and the volunteers' report as spreadsheets."""

from collections.abc import Sequence

from app.paper.hours import tables
from app.paper.resources.time_tables import Line
from app.rules.core import money
from app.rules.hours.timebook import Timebook
from app.rules.hours.volunteers import Donated
from app.sheets import own_columns as own
from app.sheets.cells import Cell
from app.sheets.hours_workbook import Table, workbook
from app.store.incidents import Incident


def daily_rows(incident: Incident, book: Timebook) -> list[list[Cell]]:
    return _rows(incident, tables.DAILY_HEADINGS, tables.daily_lines(book))


def volunteer_rows(incident: Incident, book: Timebook, donated: Donated) -> list[list[Cell]]:
    return _rows(incident, tables.VOLUNTEER_HEADINGS, tables.volunteer_lines(book, donated))


def volunteers_xlsx(incident: Incident, book: Timebook, donated: Donated) -> bytes:
    note = "No value of an hour has been entered."
    if donated.hourly_value is not None:
        note = f"A person-hour is valued at {money.show(donated.hourly_value)}."
    note += " Hours are added before rounding, and each line is valued as it is printed."
    sums = tables.donated_sums
    days: list[Line] = [{"Date": day, **sums(part)} for day, part in donated.by_day().items()]
    works: list[Line] = [{"Assignment": work, **sums(part)} for work, part in donated.by_work().items()]
    sheets = [
        Table("Volunteers", note, tables.volunteer_lines(book, donated)),
        Table("By day", note, days, {"Date": "Total", **sums(donated)}),
        Table("By work", note, works, {"Assignment": "Total", **sums(donated)}),
    ]
    return workbook("Donated hours", incident, book.now, sheets)


def _rows(incident: Incident, headings: Sequence[str], lines: list[Line]) -> list[list[Cell]]:
    """Returns the headings, then each line with its zone and incident."""
    name = f"PRACTICE: {incident.name}" if incident.practice else incident.name
    rows: list[list[Cell]] = [[*headings, own.ZONE, own.INCIDENT]]
    for line in lines:
        rows.append([*(line[heading] for heading in headings), incident.zone, name])
    return rows
