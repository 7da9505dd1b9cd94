"""A program that turns the workbook on its input into lines of JSON: each sheet's name, then its rows.

A few cells far apart make the reader ask for gigabytes and abort, so it runs apart from the server, under a limit.
"""

import json
import sys
from contextlib import suppress
from datetime import datetime, time, timedelta
from io import BytesIO, StringIO
from typing import Any

import xlrd
from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

_MEMORY_LIMIT = 200 * 2**20


def _text(cell: object) -> str:
    if isinstance(cell, bool):
        return "Yes" if cell else "No"
    if isinstance(cell, float):
        return str(int(cell)) if cell.is_integer() else f"{cell:.15g}"
    if isinstance(cell, datetime):
        # A workbook's times are fractions of a day, and may fall just short of the minute.
        return (cell + timedelta(milliseconds=500)).isoformat(" ", "minutes")
    return cell.isoformat("minutes") if isinstance(cell, time) else str(cell)


def _limit_memory() -> None:
    if sys.platform != "win32":
        import resource

        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_DATA, (_MEMORY_LIMIT, _MEMORY_LIMIT))


def _merged_down(sheet: CalamineSheet) -> list[tuple[int, int, int]]:
    """Lists the place, first row and last row of each cell that spans rows. The reader cannot tell for an ODS."""
    with suppress(CalamineError):
        spans = sheet.merged_cell_ranges or []
        return [(place, first + 1, last + 1) for (first, place), (last, _) in spans if last > first]
    return []


def _write_rows(sheet: CalamineSheet) -> None:
    if sheet.start:
        margin = [""] * sheet.start[1]
        for number, row in enumerate(sheet.iter_rows(), 1):
            if any(cell != "" for cell in row):
                print(json.dumps([number, [*margin, *map(_text, row)]]))


def _error_cells_in_xls(content: bytes) -> dict[str, dict[str, Any]]:
    """By sheet. The other reader gives errors as empty cells, and an XLS stores no result as it does empty text."""
    found: dict[str, dict[str, Any]] = {}
    book = xlrd.open_workbook(
        file_contents=content, on_demand=True, ragged_rows=True, logfile=StringIO(), ignore_workbook_corruption=True
    )
    for name in book.sheet_names():
        errors, unsure = [], []
        for row, cells in enumerate(book.sheet_by_name(name).get_rows()):
            is_filled = any(cell.value != "" for cell in cells)
            for place, cell in enumerate(cells):
                if cell.ctype == xlrd.XL_CELL_ERROR:
                    errors.append((row + 1, place, xlrd.error_text_from_code.get(int(cell.value), "#VALUE!")))
                elif cell.ctype == xlrd.XL_CELL_TEXT and not cell.value and is_filled:
                    unsure.append(f"{xlrd.colname(place)}{row + 1}")
        found[name] = {"errors": errors, "unsure": unsure}
        book.unload_sheet(name)
    return found


def main() -> None:
    _limit_memory()
    content = sys.stdin.buffer.read()
    # This comes first, as it tells a password from damage.
    book = CalamineWorkbook.from_filelike(BytesIO(content))
    errors_by_sheet = {} if content.startswith(b"PK") else _error_cells_in_xls(content)
    for sheet in book.sheets_metadata:
        if sheet.typ == SheetTypeEnum.WorkSheet:
            cells = book.get_sheet_by_name(sheet.name)
            about = {
                "name": sheet.name,
                "hidden": sheet.visible != SheetVisibleEnum.Visible,
                "merged": _merged_down(cells),
            }
            print(json.dumps(about | errors_by_sheet.get(sheet.name, {"errors": [], "unsure": []})))
            _write_rows(cells)
            # Only one sheet at a time fits in memory.
            del cells


if __name__ == "__main__":
    main()
