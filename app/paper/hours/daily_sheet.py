"""The daily sheets on paper: one agency's people and vehicles on one day, over its supervisor's signature."""

from reportlab.lib.pagesizes import landscape, letter

from app.paper.hours.lines import COLUMNS, KEY, line_row, total_row
from app.paper.kit.marks import Answer, Signature
from app.paper.kit.pages import DATE, Side, Stationery, print_forms, when
from app.paper.kit.preparer import Preparer
from app.paper.kit.rows import Row, Stack, band, beside, block, column_headings, title
from app.paper.kit.text import Text
from app.rules.hours.daily_sheets import DailySheet
from app.rules.hours.timebook import Timebook
from app.store.incidents import Incident

STATEMENT = "These people and vehicles worked the hours shown, at the work shown."
_WIDTHS = list(COLUMNS.values())


def render(incident: Incident, book: Timebook, preparer: Preparer, sheets: list[DailySheet] | None = None) -> bytes:
    """Prints these sheets, or every one. Each starts a page."""
    stationery = Stationery("DAILY SHEET", landscape(letter), incident, preparer)
    chosen = book.sheets if sheets is None else sheets
    return print_forms(stationery, [[_side(incident, book, sheet)] for sheet in chosen])


def _side(incident: Incident, book: Timebook, sheet: DailySheet) -> Side:
    about = [
        block("Agency:", sheet.agency),
        block("Day:", f"{sheet.day:%A}, {sheet.day:{DATE}}"),
        block("Incident:", incident.name, incident.number),
    ]
    head = Stack(Row(about, least=30), column_headings(list(COLUMNS), _WIDTHS))
    people = [line for line in sheet.lines if not line.worked.is_vehicle]
    vehicles = [line for line in sheet.lines if line.worked.is_vehicle]
    body = []
    for heading, lines in (
        ("People", people),
        ("Vehicles and equipment, with their people who are not named", vehicles),
    ):
        if lines:
            body += [band(heading), *(line_row(book, line, _WIDTHS) for line in lines)]
    body[-1].keep_with_next = True
    words = "person-hours"
    if vehicles:
        words += f", and {sheet.vehicle_hours:,.2f} hours of vehicles and equipment"
    body.append(total_row("Total, added before rounding", f"{sheet.person_hours:,.2f}", _WIDTHS, title(words)))
    return Side(head, body, Stack(Row([Text(KEY, 7)]), *_signing(sheet, incident.zone)))


def _signing(sheet: DailySheet, zone: str) -> list[Row]:
    """Gives the signature that stands, if one does, and a line to sign on unless that covers the whole sheet."""
    standing, rows = sheet.standing, [Row([title(f"Supervisor: {STATEMENT}")])]
    if sheet.signature:
        rows.append(Row([Text(sheet.signature_words(zone), 8, bold=standing != "signed", tallest=30)]))
    if sheet.signature and standing != "changed":
        signed = sheet.signature["data"]
        cells = beside(
            Answer("Name:", signed["signed_by"]),
            Answer("Position:", signed.get("position", "")),
            Signature(signed["signature"], 30),
            Answer("Date/Time:", when(sheet.signature["at"], zone)),
        )
        rows.append(Row([cells], least=36, middle=True))
    if standing != "signed":
        blank = beside(Answer("Name:"), Answer("Position:"), Answer("Signature:"), Answer("Date/Time:"))
        rows.append(Row([blank], least=36, middle=True))
    return rows
