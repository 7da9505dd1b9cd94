"""ICS 238-CG, the Demobilization Tracking Table, as a workbook to sort and filter."""

from io import BytesIO

from openpyxl import Workbook
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet

from app.rules.core import times
from app.rules.demob.tracking_table import Table, Value
from app.sheets.report import put, set_up_printing
from app.store.incidents import Incident

_TITLE = "DEMOBILIZATION TRACKING TABLE (ICS 238-CG)"
_HEADINGS_ROW = 6
# In characters. The first two columns also hold blocks 1 to 3.
_NARROWEST, _WIDEST, _FIRST_TWO = 11, 40, 22
_FILTER_BUTTON = 4
_BOLD = Font(name="Calibri", size=11, bold=True)
_WRAPPED = Alignment(vertical="top", wrap_text=True)
_RULED = Border(bottom=Side("thin", "BFBFBF"))


def as_xlsx(incident: Incident, table: Table, prepared_at: str) -> bytes:
    book = Workbook()
    book.properties.creator, book.properties.title = "Muster", _TITLE
    sheet = book.worksheets[0]
    sheet.title = "ICS 238-CG"
    _write_blocks_1_to_3(sheet, incident, table.filters, prepared_at)
    _write_table(sheet, table)
    _set_widths(sheet, table)
    set_up_printing(sheet, _HEADINGS_ROW)
    if sheet.oddHeader:
        sheet.oddHeader.right.text = "3. Page &P of &N"
    out = BytesIO()
    book.save(out)
    return out.getvalue()


def _write_blocks_1_to_3(sheet: Worksheet, incident: Incident, filters: list[str], prepared_at: str) -> None:
    put(sheet, 1, 1, f"PRACTICE: {_TITLE}" if incident.practice else _TITLE).font = Font("Calibri", 14, bold=True)
    prepared = times.local(prepared_at, incident.zone).replace(tzinfo=None, second=0, microsecond=0)
    blocks: dict[str, Value] = {
        "1. Incident Name": f"{incident.name} ({incident.number})" if incident.number else incident.name,
        "2. Date/Time Prepared": prepared,
        "3. Page": "Numbered when printed",
        "Filters": ". ".join(filters) or "None",
    }
    for row, (label, value) in enumerate(blocks.items(), 2):
        put(sheet, row, 1, label).font = _BOLD
        put(sheet, row, 2, value).alignment = Alignment(horizontal="left")
    put(sheet, 3, 3, f"All times are {incident.zone}, 24-hour clock.")


def _write_table(sheet: Worksheet, table: Table) -> None:
    for column, (key, heading) in enumerate(table.columns.items(), 1):
        top = put(sheet, _HEADINGS_ROW, column, heading)
        top.font, top.alignment, top.fill = _BOLD, _WRAPPED, PatternFill("solid", "D9D9D9")
        for row, (_, values) in enumerate(table.rows, _HEADINGS_ROW + 1):
            cell = put(sheet, row, column, values.get(key))
            cell.alignment, cell.border = _WRAPPED, _RULED
    if table.columns:
        corner = f"{get_column_letter(len(table.columns))}{_HEADINGS_ROW + len(table.rows)}"
        sheet.auto_filter.ref = f"A{_HEADINGS_ROW}:{corner}"
    # The resource's name stays in view too.
    kept = list(table.columns).index("name") + 1 if "name" in table.columns else 0
    sheet.freeze_panes = f"{get_column_letter(kept + 1)}{_HEADINGS_ROW + 1}"


def _set_widths(sheet: Worksheet, table: Table) -> None:
    widths = [_width(heading, [values.get(key) for _, values in table.rows]) for key, heading in table.columns.items()]
    for column, width in enumerate([*widths, 0, 0][: max(2, len(widths))], 1):
        sheet.column_dimensions[get_column_letter(column)].width = max(width, _FIRST_TWO if column <= 2 else _NARROWEST)


def _width(heading: str, values: list[Value]) -> int:
    """Wide enough for its values, and for its heading on two lines."""
    longest = max((len(str(value)) for value in values if value is not None), default=0)
    return min(_WIDEST, max(longest + 2, max(len(heading) // 2, *map(len, heading.split()), 0) + _FILTER_BUTTON))
