"""The Incident Action Plan: a cover, the period's sheets and its map, as one book."""

from collections.abc import Sequence

from reportlab.lib.pagesizes import letter

from app.paper.iap import forms, heads
from app.paper.iap.blocks import picture
from app.paper.iap.printing import Pictures, Printing
from app.paper.kit.binding import Chapter, print_book
from app.paper.kit.pages import Side, Stationery, when
from app.paper.kit.preparer import Preparer
from app.paper.kit.rows import SHADE, Row, Stack, beside, column_headings, title
from app.paper.kit.text import CENTRE, RIGHT, Text
from app.rules.iap.sheet import Sheet
from app.store.incidents import Incident

_TITLE = "INCIDENT ACTION PLAN"
_CONTENTS = {"Contents": 44, "Approval": 48, "Page": 8}
_SHARES = list(_CONTENTS.values())
_SENSITIVE = "SENSITIVE: this plan holds personal contact details. Do not release it to the public."


def render(
    incident: Incident, sheets: Sequence[Sheet], map_id: str | None, preparer: Preparer, photo: Pictures
) -> bytes:
    """It is a draft until every sheet is approved."""
    draft = any(sheet.approval is None for sheet in sheets)
    chapters = [Chapter(_label(s), *forms.paper(incident, s, preparer, photo), _page()) for s in sheets]
    approvals = [_approval(sheet, incident.zone) for sheet in sheets]
    if map_id:
        stationery = Stationery("INCIDENT MAP", letter, incident, preparer, draft)
        chapters.append(Chapter("Map", stationery, [_map(Printing(sheets[0], stationery, photo), map_id)], _page()))
        approvals.append("")
    stationery = Stationery(_TITLE, letter, incident, preparer, draft)
    cover = _cover(stationery, sheets, _contents(chapters, approvals))
    name = f"Incident Action Plan, {incident.name}, period {sheets[0].period.number}"
    return print_book(name, [Chapter("Cover", stationery, [cover]), *chapters])


def _label(sheet: Sheet) -> str:
    return f"{sheet.form.label} {sheet.form.title}" + (f": {sheet.rack_name}" if sheet.rack_name else "")


def _page() -> Text:
    return Text("0", 9, align=RIGHT)


def _approval(sheet: Sheet, zone: str) -> str:
    approval = sheet.approval
    return f"Version {approval.version}, {approval.name}, {when(approval.at, zone)}" if approval else "DRAFT"


def _cover(stationery: Stationery, sheets: Sequence[Sheet], contents: list[Row]) -> Side:
    incident, period = stationery.incident, sheets[0].period
    drafts = sum(sheet.approval is None for sheet in sheets)
    status = f"DRAFT: {drafts} of {len(sheets)} forms not yet approved" if drafts else "Approved"
    hours = f"{when(period.start, incident.zone)} to {when(period.end, incident.zone)}" if period.start else ""
    lines = [
        Text(incident.name, 28, bold=True, align=CENTRE, tallest=110),
        Text(incident.number, 13, align=CENTRE, tallest=34),
        Text(f"Operational Period {period.number}", 20, bold=True, align=CENTRE),
        Text(hours, 14, align=CENTRE),
    ]
    body = [
        Row([Stack(*lines, gap=10)], padding=(24, 24), middle=True, grows=1),
        Row([Text(status, 13, bold=True, align=CENTRE)], padding=(6, 6), shade=SHADE),
    ]
    return Side(Stack(), [*body, *contents], Row([Text(_SENSITIVE, 8, bold=True, align=CENTRE)], padding=(4, 4)))


def _contents(chapters: list[Chapter], approvals: list[str]) -> list[Row]:
    headings = column_headings(list(_CONTENTS), _SHARES)
    lines = (
        [Text(chapter.bookmark, 9), Text(approval, 9), chapter.listed or Stack()]
        for chapter, approval in zip(chapters, approvals, strict=True)
    )
    return [headings, *(Row(cells, _SHARES, padding=(6, 3), under=headings) for cells in lines)]


def _map(printing: Printing, map_id: str) -> Side:
    page_number = title("0")
    foot = Row(
        [title("Map/Chart"), beside(title("IAP Page"), page_number, shares=(10, 85))], (21, 79), least=17, middle=True
    )
    drawn = Row([picture(printing.photo, map_id, 590)], padding=(4, 4), middle=True, grows=1)
    return Side(Stack(*heads.usual(printing)), [drawn], foot, page_number)
