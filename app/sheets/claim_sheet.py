"""The reimbursement claims as a workbook: their totals, their items, and what they lack."""

from collections.abc import Sequence
from decimal import Decimal
from io import BytesIO

from openpyxl import Workbook
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet

from app.paper.common.phrases import dotted
from app.rules.claims.claim import Claim
from app.rules.claims.items import CATEGORIES, Item
from app.sheets.cells import Cell
from app.sheets.report import put, set_up_printing
from app.store.incidents import Incident

Line = Sequence[Cell | Decimal]
# Headings, with their widths in characters.
_PARTIES = {"Claimant": 28, "Aided jurisdiction": 28}
_CLAIMS = {
    "Total": 14,
    "Items not priced": 18,
    "Earliest cost": 15,
    "Serve by": 13,
    "Served on": 13,
    "Total served": 15,
}
_ITEMS = {"No.": 7, "Date": 12, "Order": 9, "Category": 22, "Item": 28, "Detail": 36}
_FIGURES = {"Quantity": 12, "Unit": 16, "Rate": 11, "Amount": 14}
_UNITS = {"person": "person-hours", "apparatus": "apparatus-hours", "mile": "miles"}
_DOLLARS = '"$"#,##0.00'
_FORMATS = {"Quantity": "#,##0.00##", "Rate": f"{_DOLLARS}##"}
_HEADINGS_ROW = 4


def as_xlsx(incident: Incident, claims: list[Claim]) -> bytes:
    items = [_item(claim, number, item) for claim in claims for number, item in enumerate(claim.items, 1)]
    gaps = [(claim.claimant, claim.aided, gap) for claim in claims for gap in claim.gaps()]
    book = Workbook()
    book.properties.creator, book.properties.title = "Muster", "Reimbursement claims"
    book.remove(book.worksheets[0])
    _write(book.create_sheet("Claims"), incident, _PARTIES | _CLAIMS, [_claim(claim) for claim in claims])
    _write(book.create_sheet("Items"), incident, _PARTIES | _ITEMS | _FIGURES, items)
    if gaps:
        _write(book.create_sheet("Not complete"), incident, _PARTIES | {"What is lacking": 100}, gaps)
    book.save(out := BytesIO())
    return out.getvalue()


def _claim(claim: Claim) -> Line:
    served = Decimal(claim.served["data"]["total"]) if claim.served else None
    dates = claim.earliest, claim.deadline, claim.served_on
    return claim.claimant, claim.aided, claim.total, len(claim.unpriced), *dates, served


def _item(claim: Claim, number: int, item: Item) -> Line:
    what = number, item.day, item.order, CATEGORIES[item.category], item.what, item.detail
    figures = item.quantity, _UNITS.get(item.category), item.rate, item.lack or item.amount
    return claim.claimant, claim.aided, *what, *figures


def _write(sheet: Worksheet, incident: Incident, columns: dict[str, int], lines: Sequence[Line]) -> None:
    title = f"{'PRACTICE: ' if incident.practice else ''}REIMBURSEMENT: {sheet.title.upper()}"
    put(sheet, 1, 1, title).font = Font("Calibri", 14, bold=True)
    put(sheet, 2, 1, dotted(incident.name, incident.number))
    for column, (heading, width) in enumerate(columns.items(), 1):
        top = put(sheet, _HEADINGS_ROW, column, heading)
        top.font, top.fill = Font("Calibri", 11, bold=True), PatternFill("solid", "D9D9D9")
        sheet.column_dimensions[get_column_letter(column)].width = width
        for row, line in enumerate(lines, _HEADINGS_ROW + 1):
            _put(sheet, row, column, line[column - 1], _FORMATS.get(heading, _DOLLARS))
    if not lines:
        put(sheet, _HEADINGS_ROW + 1, 1, "There is nothing to claim.")
    sheet.auto_filter.ref = f"A{_HEADINGS_ROW}:{get_column_letter(len(columns))}{_HEADINGS_ROW + len(lines)}"
    sheet.freeze_panes = f"A{_HEADINGS_ROW + 1}"
    set_up_printing(sheet, _HEADINGS_ROW)


def _put(sheet: Worksheet, row: int, column: int, value: Cell | Decimal, number_format: str) -> None:
    cell = put(sheet, row, column, None if isinstance(value, Decimal) or value == "" else value)
    if isinstance(value, Decimal):
        cell.value, cell.number_format = value, number_format
    cell.alignment = Alignment(vertical="top", wrap_text=True)
