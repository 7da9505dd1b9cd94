"""Prints the sheets of an operational period, each by its form's layout."""

from collections.abc import Sequence
from dataclasses import replace

from reportlab.lib.pagesizes import landscape, letter

from app.paper.iap import feet
from app.paper.iap.blocks import Spare
from app.paper.iap.layouts import LANDSCAPE, LAYOUTS, Page
from app.paper.iap.printing import Pictures, Printing
from app.paper.kit.pages import Side, Stationery, print_papers
from app.paper.kit.preparer import Preparer
from app.paper.kit.rows import Stack, title
from app.paper.kit.text import Piece
from app.rules.iap.sheet import Sheet
from app.store.incidents import Incident


def render(incident: Incident, sheets: Sequence[Sheet], preparer: Preparer, photo: Pictures) -> bytes:
    """Each on its own, so with nothing in its IAP Page box."""
    papers = (paper(incident, sheet, preparer, photo) for sheet in sheets)
    apart = ((stationery, [replace(side, page_number=None) for side in sides]) for stationery, sides in papers)
    return print_papers(", ".join(dict.fromkeys(sheet.form.label for sheet in sheets)), letter, apart)


def paper(incident: Incident, sheet: Sheet, preparer: Preparer, photo: Pictures) -> tuple[Stationery, list[Side]]:
    heading = f"{sheet.form.title.upper()} ({sheet.form.label})"
    size = landscape(letter) if sheet.name in LANDSCAPE else letter
    stationery = Stationery(heading, size, incident, preparer, draft=sheet.approval is None)
    printing, layout, label = Printing(sheet, stationery, photo), LAYOUTS[sheet.name], sheet.form.label
    pages = layout(printing) if callable(layout) else layout
    labels = [f"{label}, Page {number}" for number in range(1, len(pages) + 1)] if len(pages) > 1 else [label]
    return stationery, [_side(printing, page, label) for page, label in zip(pages, labels, strict=True)]


def _side(printing: Printing, page: Page, label: str) -> Side:
    page_number, width = title("______"), printing.stationery.width
    last = [feet.last_line(printing, label, page_number)] if page.last_line else []
    head = Stack(*page.head(printing))
    foot = Stack(*(piece for part in page.foot for piece in part(printing)), *last, feet.status_row(printing))
    body = [piece for part in page.body for piece in part(printing)]
    room = printing.stationery.height - head.fit(width) - foot.fit(width)
    return Side(head, _trimmed(body, width, room), foot, page_number)


def _trimmed(body: list[Piece], width: float, room: float) -> list[Piece]:
    """Empty lines never cost a page."""
    spare = [piece for piece in body if isinstance(piece, Spare)]
    over = sum(piece.fit(width) for piece in body) - room if spare else 0
    while spare and over > -1:
        over -= spare[-1].height
        body.remove(spare.pop())
    return body
