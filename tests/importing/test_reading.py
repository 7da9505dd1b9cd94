"""However a list was saved, it reads as the clean one does, or says why not."""

import gzip
from datetime import datetime
from io import BytesIO
from zipfile import ZIP_DEFLATED, ZipFile

import pytest
from openpyxl import Workbook

from app.rules.core.errors import RefusedError
from app.sheets import grid, workbook
from app.sheets.cells import xlsx_bytes

HEAD = "Resource Name,Agency,Request #,Check-In Date,Personnel\n"
BODY = 'Engine 4,Example Falls FD,E-12,8/3/2026 14:30,4\n"Sample, Renée",Peña VFD,O-2,7/29/2026 06:00,1\n'
CLEAN = HEAD + BODY
CELLS = [
    HEAD.strip().split(","),
    ["Engine 4", "Example Falls FD", "E-12", datetime.fromisoformat("2026-08-03 14:30"), 4],
    ["Sample, Renée", "Peña VFD", "O-2", datetime.fromisoformat("2026-07-29 06:00"), 1.0],
]


def separated(mark):
    return "\n".join(mark.join(map(str, row)) for row in CELLS)


def archive(parts):
    with ZipFile(out := BytesIO(), "w", ZIP_DEFLATED) as packed:
        for name, text in parts.items():
            packed.writestr(name, text)
    return out.getvalue()


def ods():
    cell = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
    rows = "".join(f"<table:table-row>{''.join(map(cell.format, row))}</table:table-row>" for row in CELLS)
    table = f'<office:document-content><table:table table:name="List">{rows}</table:table></office:document-content>'
    kind = "application/vnd.oasis.opendocument.spreadsheet"
    return archive({"mimetype": kind, "META-INF/manifest.xml": "<manifest/>", "content.xml": table})


def sparse(cells):
    book = Workbook()
    for place, value in cells.items():
        book.active[place] = value
    book.save(out := BytesIO())
    return out.getvalue()


SAME = {
    **{name: CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "cp1252", "mac_roman", "cp850")},
    **{f"separated by {mark!r}": separated(mark) for mark in "\t;|"},
    "declared separator": "sep=;\n" + separated(";"),
    "old line ends": CLEAN.replace("\n", "\r"),
    "capitals": HEAD.upper() + BODY,
    "a slip in a heading": CLEAN.replace("Personnel", "Personel"),
    "title and empty rows": "Made-up list\n\n,,,\n" + HEAD + "\n,,,,\n" + BODY + "Total,,,,5\n",
    "two rows of headings": "Resource,,Request,Check-In,\nName,Agency,#,Date,Personnel\n" + BODY,
    "headings again": CLEAN.replace(",4\n", ",4\n" + HEAD),
    "padding": CLEAN.replace(",E-12,", " , e 12\u00a0,"),
    "colour codes": CLEAN.replace("Engine 4", "\x1b[32mEngine 4\x1b[0m"),
    "day first": CLEAN.replace("8/3/", "3/8/").replace("7/29/", "29/7/"),
    "xlsx": xlsx_bytes("List", CELLS),
    "ods": ods(),
}


@pytest.mark.parametrize("name", SAME)
def test_a_list_reads_the_same_however_it_was_saved(lists, name):
    told = [[(each.fields, each.stage, each.doubts) for each in lists.read(text)] for text in (SAME[name], CLEAN)]
    assert told[0] == told[1]
    assert [fields["name"] for fields, _, _ in told[0]] == ["Engine 4", "Renée Sample"]


def test_a_time_is_read_in_any_spelling(lists):
    spellings = ["8/3/26 1430", "2026-08-03T14:30:00.000", "3 Aug 2026 2:30 PM", "Monday, August 3rd, 2026 at 14:30"]
    spellings += ["03-AUG-26 14:30", "2026-08-03T20:30Z", "2026-08-03 16:30 -04:00", "46237.604167", "1430 8/3/2026"]
    lines = lists.read("Name\tCheck-in\n" + "".join(f"Crew {n}\t{text}\n" for n, text in enumerate(spellings)))
    assert [line.fields.get("checked_in_at") for line in lines] == ["2026-08-03T20:30:00.000000Z"] * len(spellings)


def test_dates_are_month_first_unless_shown_or_told_otherwise(lists):
    text = "Name,Last work day\nAna,3/8/2026\n"
    assert "month first" in lists.preview(text).dates
    assert lists.read(text)[0].fields["last_work_day"] == "2026-03-08"
    assert lists.read(text, dates="day")[0].fields["last_work_day"] == "2026-08-03"
    assert "either way" in lists.read(text + "Bo,25/8/2026\nCy,8/25/2026\n")[0].doubts[0]


def test_what_cannot_be_read_is_kept_and_reported_by_its_row(lists):
    preview = lists.preview("Name,People,ETA\n\nRidge Crew,twenty,soon\n,3,\nAna,1,,surplus\nBo,1\nBo,1\n")
    assert preview.lines[0].fields["extra"] == {"People": "twenty", "ETA": "soon"}
    told = {number: words for number, _, words in preview.report()["rows"]}
    assert list(told) == [3, 4, 5, 7]
    for number, cause in {3: "whole number", 4: "no name", 5: "more cells", 7: "repeats row 6"}.items():
        assert cause in told[number]


def test_a_workbooks_rows_and_columns_keep_their_numbers(lists):
    preview = lists.preview(sparse({"C4": "Name", "D4": "Cell", "C6": "Ana", "D6": 2025550111}))
    assert [column.letter for column in preview.columns] == ["C", "D"]
    assert [(line.number, line.fields) for line in preview.lines] == [(6, {"name": "Ana", "contact": "2025550111"})]


def test_bare_names_need_no_headings(roster):
    assert [line.name for line in roster.read("Sample, Dana\nLee Example\n")] == ["Dana Sample", "Lee Example"]


def test_a_first_row_of_data_is_not_taken_for_headings(roster):
    assert len(roster.read("Dana Sample\tBLM\tCrew\nLee Example\tUSFS\tVolunteer\n")) == 2


def test_an_upper_heading_changes_the_sense_of_those_under_it(roster):
    [line] = roster.read("Name,,Emergency contact,\nLast,First,Name,Phone\nSample,Dana,Bo,555-0100\n")
    assert line.fields == {"name": "Dana Sample", "emergency_contact": "Bo; 555-0100"}


def test_a_list_cannot_say_that_an_engine_is_no_vehicle(lists):
    engine, boss = lists.read("Name,Kind,Is a vehicle\nE4,Pumper,No\nAna,Engine boss,\n")
    assert (engine.fields["vehicle"], len(engine.doubts), boss.fields.get("vehicle")) == (True, 1, None)


REFUSED = {
    "is empty": b"\n,,\n",
    "Line 2 is not UTF-8": "Name\nRenée Noël Peña".encode() + b"\xff",
    "no rows under": HEAD,
    "Row 2 opens a quote": 'Name,Agency\n"Ana,USFS\nBo,BLM\n',
    "This is an archive. Unpack": gzip.compress(CLEAN.encode()),
    "not a workbook": archive({"list.csv": CLEAN}),
    "damaged": archive({"xl/workbook.xml": "<"}),
    "far outside": sparse({"A1": "Name", "XFD1048576": "x"}),
    "not a list": bytes(range(1, 256)) * 4,
    "declares entities": '<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>',
    "XML is broken": "<dataSet><row>",
}


@pytest.mark.parametrize("cause", REFUSED)
def test_what_is_no_list_is_refused_with_its_cause(lists, cause):
    with pytest.raises(RefusedError, match=cause):
        lists.preview(REFUSED[cause])


@pytest.mark.parametrize(("module", "limit"), [(grid, "FILE"), (grid, "CELL"), (workbook, "UNPACKED")])
def test_an_oversize_list_is_refused(lists, monkeypatch, module, limit):
    monkeypatch.setattr(module, f"{limit}_LIMIT", 10)
    with pytest.raises(RefusedError, match="Split"):
        lists.preview(SAME["xlsx"])


def test_a_row_that_may_be_a_subheading_is_named(lists):
    lines = lists.preview(b"Name,Agency\nEngines\nEngine 1,BLM\nEngine 2,BLM\n").lines
    assert [line.number for line in lines if "subheading" in "".join(line.notes)] == [2]
