"""Lays tables of hours out as a workbook, each on a sheet with a title, a note, filters and perhaps a total."""

from dataclasses import dataclass
from datetime import date
from io import BytesIO

from openpyxl import Workbook
from openpyxl.cell.cell import Cell
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet

from app.paper.common.phrases import dotted
from app.paper.resources.time_tables import Line, Value
from app.rules.core import times
from app.sheets.report import put, set_up_printing
from app.store.incidents import Incident

_HEADINGS_ROW = 6
# In characters.
_NARROWEST, _WIDEST, _FILTER_BUTTON = 9, 45, 4
_BOLD = Font(name="Calibri", size=11, bold=True)
_WRAPPED = Alignment(vertical="top", wrap_text=True)
_FIGURES = Alignment(vertical="top", horizontal="right", indent=1)


@dataclass(frozen=True)
class Table:
    name: str
    note: str
    lines: list[Line]
    total: Line | None = None


def workbook(title: str, incident: Incident, now: str, tables: list[Table]) -> bytes:
    book = Workbook()
    book.properties.creator, book.properties.title = "Muster", title
    book.remove(book.worksheets[0])
    for table in tables:
        sheet = book.create_sheet(table.name)
        _write_title(sheet, f"{title}, {table.name}", incident, now)
        put(sheet, 4, 1, table.note)
        _write_table(sheet, table.lines)
        if table.lines and table.total:
            _write_total(sheet, table.total)
        set_up_printing(sheet, _HEADINGS_ROW)
    out = BytesIO()
    book.save(out)
    return out.getvalue()


def _write_title(sheet: Worksheet, title: str, incident: Incident, now: str) -> None:
    prepared = times.local(now, incident.zone)
    put(sheet, 1, 1, f"{'PRACTICE: ' if incident.practice else ''}{title.upper()}").font = Font(
        "Calibri", 14, bold=True
    )
    put(sheet, 2, 1, dotted(incident.name, incident.number)).font = _BOLD
    put(sheet, 3, 1, f"As of {prepared:%m/%d/%Y %H:%M}. All times are {incident.zone}, 24-hour clock.")


def _write_table(sheet: Worksheet, lines: list[Line]) -> None:
    if not lines:
        put(sheet, _HEADINGS_ROW, 1, "None recorded.")
        return
    for column, heading in enumerate(lines[0], 1):
        _write_column(sheet, column, heading, [line[heading] for line in lines])
    sheet.auto_filter.ref = f"A{_HEADINGS_ROW}:{get_column_letter(len(lines[0]))}{_HEADINGS_ROW + len(lines)}"
    sheet.freeze_panes = f"B{_HEADINGS_ROW + 1}"


def _write_column(sheet: Worksheet, column: int, heading: str, values: list[Value]) -> None:
    top = put(sheet, _HEADINGS_ROW, column, heading)
    top.font, top.alignment, top.fill = _BOLD, _WRAPPED, PatternFill("solid", "D9D9D9")
    alignment = _WRAPPED if all(isinstance(value, str | None) for value in values) else _FIGURES
    for row, value in enumerate(values, _HEADINGS_ROW + 1):
        if value not in (None, ""):
            _put_figure(sheet, row, column, value).alignment = alignment
    longest = max((len(str(value)) for value in values if isinstance(value, str | date)), default=0)
    width = max(_NARROWEST, longest + 3, max(len(heading) // 2, *map(len, heading.split())) + _FILTER_BUTTON)
    sheet.column_dimensions[get_column_letter(column)].width = min(_WIDEST, width)


def _write_total(sheet: Worksheet, total: Line) -> None:
    """After an empty row, so that sorting leaves it in place."""
    row = sheet.max_row + 2
    for column, (heading, value) in enumerate(total.items(), 1):
        cell = _put_figure(sheet, row, column, value)
        cell.font, cell.alignment = _BOLD, _WRAPPED if column == 1 or heading == "Notes" else _FIGURES


def _put_figure(sheet: Worksheet, row: int, column: int, value: Value) -> Cell:
    cell = put(sheet, row, column, value)
    if isinstance(value, float):
        cell.number_format = "#,##0.00"
    return cell
