"""A cell that holds an error, or a formula with no result, is named by its row in every kind of file."""

from datetime import date
from io import BytesIO

import pytest
import xlwt
from openpyxl import Workbook

from tests.importing.test_reading import archive

ROWS = [
    ["Name", "Agency", "People"],
    ["Ana", "#N/A", 1],
    [],
    ["Bo", "BLM", "#DIV/0!"],
    ["#REF!"],
    ["Cy", "BLM", "=1+1"],
]


def xlsx():
    book = Workbook()
    book.active["B2"] = "#NAME?"
    sheet = book.create_sheet("List")
    for row in ROWS:
        sheet.append(row)
    book.save(out := BytesIO())
    return out.getvalue()


def xls(rows=ROWS):
    sheet = (book := xlwt.Workbook()).add_sheet("List")
    for number, row in enumerate(rows):
        for place, cell in enumerate(row):
            if str(cell).startswith("#"):
                sheet.row(number).set_cell_error(place, cell.replace("#N/A", "#N/A!"))
            elif isinstance(cell, date):
                sheet.write(number, place, cell, xlwt.easyxf(num_format_str="M/D/YY"))
            else:
                sheet.write(number, place, xlwt.Formula(cell[1:]) if str(cell).startswith("=") else cell)
    book.save(out := BytesIO())
    return out.getvalue()


def ods():
    formula = 'table:formula="of:=1+1"'
    error = f'{formula} office:value-type="string" office:string-value="" calcext:value-type="error"'
    # Older programs store an error as 0.
    stored = {"#N/A": error, "#REF!": error, "#DIV/0!": f'{formula} office:value-type="float" office:value="0"'}

    def cell(text):
        kind = stored.get(text, 'office:value-type="string"')
        inner = f"{formula}>" if text == "=1+1" else f"{kind}><text:p>{text}</text:p>"
        return f"<table:table-cell {inner}</table:table-cell>"

    empty_result = f'<table:table-cell {formula} table:number-columns-repeated="2"><text:p/></table:table-cell>'
    rows = "".join(f"<table:table-row>{''.join(map(cell, row))}{empty_result}</table:table-row>" for row in ROWS)
    table = f'<office:document-content><table:table table:name="List">{rows}</table:table></office:document-content>'
    kind = "application/vnd.oasis.opendocument.spreadsheet"
    return archive({"mimetype": kind, "META-INF/manifest.xml": "<manifest/>", "content.xml": table})


def as_csv():
    return "\n".join(",".join(map(str, row)) for row in ROWS)


@pytest.mark.parametrize(
    ("write", "formula"),
    [(xlsx, "C6) holds a formula"), (ods, "C6) holds a formula"), (xls, "out: C6"), (as_csv, "=1")],
)
def test_errors_and_formulas_with_no_result_are_named(lists, write, formula):
    preview = lists.preview(write())
    report = preview.report()
    assert {number: words for number, _, words in report["rows"] if number != 6} == {
        2: "Agency (cell B2) holds the error #N/A, and is read as empty.",
        4: "People (cell C4) holds the error #DIV/0!, and is read as empty.",
        5: "Left out: it has no name. Name (cell A5) holds the error #REF!, and is read as empty.",
    }
    assert [line.fields for line in preview.lines[:2]] == [
        {"name": "Ana", "personnel": 1},
        {"name": "Bo", "agency": "BLM"},
    ]
    assert formula in str(report)


def test_an_xls_keeps_its_accents_numbers_and_dates(lists):
    [line] = lists.read(xls([["Name", "Cell", "Last work day"], ["Renée", 2025550111, date(2026, 8, 3)]]))
    assert line.fields == {"name": "Renée", "contact": "2025550111", "last_work_day": "2026-08-03"}
