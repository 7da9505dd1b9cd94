"""The typing tables, to enclose with an availability inquiry."""

from reportlab.lib.pagesizes import letter

from app.paper.common.phrases import dotted
from app.paper.kit.pages import Side, Stationery, print_forms
from app.paper.kit.preparer import Preparer
from app.paper.kit.rows import SHADE, Row, block
from app.paper.kit.text import CENTRE, Text
from app.rules.ordering.directory.counties import Directory
from app.rules.ordering.directory.typing_tables import Table
from app.store.incidents import Incident

_HOW = "Each figure is the least for its type. A resource is the lowest-numbered type whose every figure it meets."
# A table of more rows than this may run on to the next page.
_KEPT_WHOLE = 20


def render(incident: Incident, directory: Directory, preparer: Preparer) -> bytes:
    stationery, sides = paper(incident, directory, list(directory.tables.values()), preparer)
    return print_forms(stationery, [sides])


def paper(
    incident: Incident, directory: Directory, tables: list[Table], preparer: Preparer
) -> tuple[Stationery, list[Side]]:
    office = directory.office
    head = Row([block("Plan:", office["plan"]), block("Office:", dotted(office["office"], office.get("state", "")))])
    side = Side(head, [row for table in tables for row in _rows(table)], Row([Text(_HOW, 8)]))
    return Stationery("RESOURCE TYPING", letter, incident, preparer), [side]


def _rows(table: Table) -> list[Row]:
    widths = [44, *[56 / len(table.types)] * len(table.types)]
    types = (Text(f"Type {each}", bold=True, align=CENTRE) for each in table.types)
    rows = [Row([Text(table.kind, 10, bold=True), *types], widths, shade=SHADE, middle=True)]
    for measure in table.measures:
        cells = (Text(measure.cell(each) or "\N{EN DASH}", align=CENTRE) for each in table.types)
        rows.append(Row([Text(measure.label), *cells], widths))
    rows += [Row([Text(table.note, 8)])] if table.note else []
    for row in rows[: min(len(rows) - 1, _KEPT_WHOLE)]:
        row.keep_with_next = True
    return rows
