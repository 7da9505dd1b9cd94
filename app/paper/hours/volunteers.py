"""The volunteers' report on paper: the totals by day and by work, then each day's lines."""

from decimal import Decimal

from reportlab.lib.pagesizes import landscape, letter

from app.paper.common.phrases import counted
from app.paper.hours.lines import COLUMNS, KEY, figure, line_row, total_row
from app.paper.kit.marks import Answer
from app.paper.kit.pages import DATE, Side, Stationery, print_forms
from app.paper.kit.preparer import Preparer
from app.paper.kit.rows import SHADE, Row, Stack, band, beside, block, column_headings
from app.paper.kit.text import Text
from app.rules.core import money
from app.rules.hours.timebook import CHECK, Timebook
from app.rules.hours.volunteers import Donated
from app.store.incidents import Incident

_COLUMNS = COLUMNS | {"Value": 58}
_WIDTHS = list(_COLUMNS.values())
_TOTALS_WIDTHS = (60, 20, 20)


def render(incident: Incident, book: Timebook, donated: Donated, preparer: Preparer) -> bytes:
    stationery = Stationery("VOLUNTEERS' HOURS", landscape(letter), incident, preparer)
    about = [
        block("Incident:", incident.name, incident.number),
        block("Value of an hour:", _dollars(donated.hourly_value) or "Not entered"),
        block("Person-hours:", f"{donated.person_hours:,}"),
        block("Total value:", _dollars(donated.value) or "Needs the value of an hour"),
    ]
    head = Row(about, (2, 1, 1, 1), least=30)
    signing = beside(Answer("Certified by:"), Answer("Position:"), Answer("Signature:"), Answer("Date:"))
    foot = Row([signing], least=30, middle=True)
    if not donated.lines:
        return print_forms(stationery, [[Side(head, [Row([Text("No volunteer has any hours.")], grows=1)], foot)]])
    totals = Side(head, _totals(book, donated), foot)
    key = Row([Text(f"{KEY} Hours are added before rounding, and each line is valued as it is printed.", 7)])
    lines = Side(Stack(head, column_headings(list(_COLUMNS), _WIDTHS)), _lines(book, donated), key)
    return print_forms(stationery, [[totals, lines]])


def _totals(book: Timebook, donated: Donated) -> list[Row]:
    rows = []
    if doubted := [line for line in donated.lines if book.is_doubted(line)]:
        hours = Donated(doubted, None).person_hours
        words = f"In doubt: {counted(len(doubted), 'line')} marked {CHECK}, with {hours:,} of these person-hours."
        rows.append(Row([Text(words, 9, bold=True)], least=20, middle=True))
    days = {f"{day:%A}, {day:{DATE}}": part for day, part in donated.by_day().items()}
    tables, works = {"By day": days}, donated.by_work()
    if len(works) > 1:
        tables["By work"] = works
    else:
        rows.append(Row([block("Work done:", *works)], least=30))
    for heading, parts in tables.items():
        headings = column_headings((heading, "Person-hours", "Value"), _TOTALS_WIDTHS)
        rows.append(headings)
        for label, part in parts.items():
            rows.append(Row(_sums(label, part), _TOTALS_WIDTHS, least=16, middle=True, under=headings))
        rows.append(Row(_sums("Total", donated, bold=True), _TOTALS_WIDTHS, least=18, middle=True, shade=SHADE))
    return rows


def _sums(label: str, part: Donated, bold: bool = False) -> list[Text]:
    return [Text(label, bold=bold), figure(f"{part.person_hours:,}", bold), figure(_dollars(part.value), bold)]


def _lines(book: Timebook, donated: Donated) -> list[Row]:
    rows = []
    for day, part in donated.by_day().items():
        heading = band(f"{day:%A}, {day:{DATE}}")
        rows.append(heading)
        for line in part.lines:
            rows.append(line_row(book, line, _WIDTHS, line.stay.agency, figure(_dollars(part.of(line).value))))
            rows[-1].under = heading
        rows[-1].keep_with_next = True
        value = figure(_dollars(part.value), bold=True)
        rows.append(total_row(f"Total for {day:{DATE}}", f"{part.person_hours:,}", _WIDTHS, value))
    return rows


def _dollars(amount: Decimal | None) -> str:
    return "" if amount is None else money.show(amount)
