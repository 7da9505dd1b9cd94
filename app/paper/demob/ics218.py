"""ICS 218, the Support Vehicle/Equipment Inventory: one form for each category."""

from reportlab.lib.pagesizes import landscape, letter

from app.paper.demob.ics218_lines import CLASSES, InventoryLine, lines_of
from app.paper.kit.marks import Answer
from app.paper.kit.pages import CLOCK, DATE, Side, Stationery, print_forms
from app.paper.kit.preparer import Preparer
from app.paper.kit.rows import LIGHT_SHADE, Row, Stack, beside, block, column_headings, title
from app.paper.kit.ruled import Ruled
from app.paper.kit.text import Text
from app.rules.core import times
from app.rules.core.record import Operations, Resource
from app.rules.resources.headcount import Teams
from app.store.incidents import Incident

# Block 5. The ID is wider than the blank's, since it holds names.
_COLUMNS = {
    "Order Request Number": 50,
    "Incident ID No.": 74,
    "Vehicle or Equipment Classification": 62,
    "Vehicle or Equipment Make": 62,
    "Category/ Kind/Type, Capacity, or Size": 64,
    "Vehicle or Equipment Features": 50,
    "Agency or Owner": 64,
    "Operator Name or Contact": 64,
    "Vehicle License or ID No.": 68,
    "Incident Assignment": 78,
    "Incident Start Date and Time": 50,
    "Incident Release Date and Time": 50,
}
_WIDTHS = list(_COLUMNS.values())
_PITCH = 30
_PADDING = (2.5, 2)
# Longer text would run down a narrow column for pages, so it goes under its line.
_LONGEST = 80


def render(incident: Incident, resources: list[Resource], operations: Operations, preparer: Preparer) -> bytes:
    """`resources` is every record. With no vehicle or equipment, it prints a form with empty lines."""
    stationery = Stationery("SUPPORT VEHICLE/EQUIPMENT INVENTORY (ICS 218)", landscape(letter), incident, preparer)
    lines = lines_of(Teams(resources), operations["racks"], incident.zone)
    forms = []
    for resource_class, (_, category) in CLASSES.items():
        listed = [line for line in lines if line.resource_class == resource_class]
        if listed:
            forms.append(_form(stationery, category, listed))
    return print_forms(stationery, forms or [_form(stationery, "", [])])


def _form(stationery: Stationery, category: str, lines: list[InventoryLine]) -> list[Side]:
    body = [row for line in lines for row in _rows(line)]
    return [Side(_head(stationery, category, lines), [*body, Ruled(_PITCH, _WIDTHS)], _foot(stationery.preparer))]


def _head(stationery: Stationery, category: str, lines: list[InventoryLine]) -> Stack:
    incident = stationery.incident
    date, clock = (times.show(stationery.preparer.at, incident.zone, pattern) for pattern in (DATE, CLOCK))
    blocks = [
        block("1. Incident Name:", incident.name),
        block("2. Incident Number:", incident.number),
        Stack(title("3. Date/Time Prepared:"), beside(Text(f"Date: {date}"), Text(f"Time: {clock}")), gap=3),
        block("4. Vehicle/Equipment Category:", category, _totals(lines)),
    ]
    return Stack(
        Row(blocks, (24, 18, 26, 32), least=32),
        Row([title("5. Vehicle/Equipment Information")], least=16, middle=True),
        column_headings(list(_COLUMNS), _WIDTHS, 7.5),
    )


def _totals(lines: list[InventoryLine]) -> str:
    if not lines:
        return ""
    here = [line for line in lines if line.is_here]
    unusable = [line for line in here if line.warning]
    return f"{len(here):,} at the incident, {len(unusable):,} of them out of service"


def _rows(line: InventoryLine) -> list[Row]:
    """Makes its row, and one under it for a warning and for any text that is too long for its column."""
    cells = []
    below = [Text(line.warning, 7.5, bold=True)] if line.warning else []
    for heading, parts in zip(_COLUMNS, line.cells, strict=True):
        texts = []
        for position, words in enumerate(parts):
            is_long = len(words) > _LONGEST or "\n" in words
            if is_long:
                below.append(Text(f"{heading}: {words}", 7))
            texts.append(Text("See below" if is_long else words, 6.5 if position else 7.5, whole_words_to=5.5))
        cells.append(Stack(*texts))
    shade = LIGHT_SHADE if line.warning else 1
    rows = [Row(cells, _WIDTHS, padding=_PADDING, least=_PITCH, shade=shade, keep_with_next=bool(below))]
    if below:
        rows.append(Row([Stack(), Stack(*below)], (_WIDTHS[0], sum(_WIDTHS[1:])), padding=_PADDING, shade=shade))
    return rows


def _foot(preparer: Preparer) -> Row:
    answers = (Answer("Name:", preparer.name), Answer("Position/Title:", preparer.position), Answer("Signature:"))
    prepared = beside(title("6. Prepared by:"), *answers, shares=(12, 29, 31, 28))
    return Row([title("ICS 218"), prepared], (19, 81), least=22, middle=True)
