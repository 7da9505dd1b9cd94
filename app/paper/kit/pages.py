"""Lays forms out on pages, each with its title, its head and foot, and "Page x of y"."""

from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from io import BytesIO
from typing import Any, cast

from reportlab.pdfgen.canvas import Canvas

from app.paper.kit import fonts
from app.paper.kit.preparer import Preparer
from app.paper.kit.progress import through
from app.paper.kit.rows import Row, Stack, spread
from app.paper.kit.text import CENTRE, RIGHT, Piece, Text
from app.rules.core import times
from app.store.incidents import Incident

DATE, CLOCK = "%m/%d/%Y", "%H:%M"
MARGIN = 28
_TITLE_ROOM, _FOOTER_ROOM = 22, 12
_STAMP_WIDTH, _STAMP_HEIGHT = 84, 17


@dataclass(frozen=True)
class Side:
    """A form's front or its reverse. It starts a page, and its head and foot are on every page that it takes."""

    head: Piece
    body: Sequence[Piece]
    foot: Piece
    # For a form with a block for it: a line of the head that is given each page's number.
    page_number: Text | None = None


@dataclass(frozen=True)
class Stationery:
    title: str
    size: tuple[float, float]
    incident: Incident
    preparer: Preparer
    draft: bool = False
    # For a list of several incidents: what the footer says in place of the one time zone.
    zones: str = ""

    @property
    def stamps(self) -> list[str]:
        return [word for word, marked in (("PRACTICE", self.incident.practice), ("DRAFT", self.draft)) if marked]

    @property
    def width(self) -> float:
        return self.size[0] - 2 * MARGIN

    @property
    def height(self) -> float:
        return self.size[1] - 2 * MARGIN - _TITLE_ROOM - _FOOTER_ROOM


def when(stamp: str | None, zone: str) -> str:
    """ICS forms ask for month/day/year and the 24-hour clock."""
    return times.show(stamp, zone, f"{DATE} {CLOCK}")


def day(iso_date: str | None) -> str:
    return date.fromisoformat(iso_date).strftime(DATE) if iso_date else ""


def new_canvas(title: str, size: tuple[float, float]) -> Canvas:
    fonts.load()
    # ReportLab's type stubs take the font's name for a number.
    canvas = Canvas(BytesIO(), size, pageCompression=1, initialFontName=cast(Any, fonts.REGULAR), lang="en-US")
    canvas.setTitle(title)
    canvas.setAuthor("")
    canvas.setSubject("")
    canvas.setCreator("Muster")
    return canvas


def finish(canvas: Canvas) -> bytes:
    return bytes(cast(Any, canvas).getpdfdata())


def print_forms(stationery: Stationery, forms: Iterable[Sequence[Side]]) -> bytes:
    """Returns the forms as one PDF, or a page that says there are none. Each form has page numbers of its own."""
    papers = [(stationery, sides) for sides in forms]
    return print_papers(stationery.title, stationery.size, papers or [(stationery, [])])


def print_papers(title: str, size: tuple[float, float], papers: Iterable[tuple[Stationery, Sequence[Side]]]) -> bytes:
    """Forms of several kinds in one file."""
    canvas = new_canvas(title, size)
    for stationery, sides in through(list(papers), f"{title}: form"):
        pages = [(side, page) for side in sides for page in paginate(side, stationery)]
        if not pages:
            blank = _blank(sides)
            pages = [(blank, page) for page in paginate(blank, stationery)]
        for number, (side, page) in enumerate(through(pages, f"{title}: page", (0.5, 1)), 1):
            if side.page_number:
                side.page_number.lines = [f"{number} of {len(pages)}"]
            draw_page(canvas, stationery, page, f"Page {number} of {len(pages)}")
    return finish(canvas)


def _blank(sides: Sequence[Side]) -> Side:
    """Gives the side to print for a form that has no body. A PDF with no pages would not open."""
    body = [Row([Text("Nothing has been recorded for this form.")], grows=True)]
    if sides:
        return replace(sides[0], body=body)
    return Side(Stack(), body, Stack())


def paginate(side: Side, stationery: Stationery) -> Iterator[Stack]:
    width = stationery.width
    room = stationery.height - side.head.fit(width) - side.foot.fit(width)
    for piece in through(side.body, f"{stationery.title}: line", (0, 0.5)):
        piece.fit(width)
    waiting = deque(side.body)
    while waiting:
        again = [waiting[0].under] if isinstance(waiting[0], Row) and waiting[0].under else []
        pieces = [*again, *take_page(waiting, room - sum(piece.fit(width) for piece in again))]
        page = Stack(side.head, *pieces, side.foot)
        page.height = stationery.height - spread(pieces, room - sum(piece.height for piece in pieces))
        yield page


def take_page(waiting: deque[Piece], room: float) -> list[Piece]:
    """Only a tall row is cut in two. Any other moves whole to the next page."""
    taken: list[Piece] = []
    left = room
    while waiting and waiting[0].height <= left:
        left -= waiting[0].height
        taken.append(waiting.popleft())
    if waiting and waiting[0].height > room / 2:
        taken += _take_part(waiting, left)
    while waiting and len(taken) > 1 and isinstance(taken[-1], Row) and taken[-1].keep_with_next:
        waiting.appendleft(taken.pop())
    return taken or [waiting.popleft()]


def _take_part(waiting: deque[Piece], height: float) -> list[Piece]:
    width = waiting[0].width
    head, rest = waiting[0].cut(height)
    if not (head and rest):
        return []
    head.fit(width)
    rest.fit(width)
    waiting[0] = rest
    return [head]


def draw_page(canvas: Canvas, stationery: Stationery, page: Stack, numbering: str) -> None:
    canvas.setPageSize(stationery.size)
    top = stationery.size[1] - MARGIN
    _draw_title(canvas, stationery, top)
    canvas.setLineWidth(0.5)
    page.paint(canvas, MARGIN, top - _TITLE_ROOM)
    canvas.setLineWidth(1.3)
    canvas.rect(MARGIN, top - _TITLE_ROOM - page.height, stationery.width, page.height)
    footer = MARGIN + _FOOTER_ROOM - 3
    _put(canvas, stationery, Text(_printed(stationery), 7), footer)
    _put(canvas, stationery, Text(numbering, 8, bold=True, align=RIGHT), footer)
    for word, x in zip(stationery.stamps, (MARGIN, MARGIN + stationery.width - _STAMP_WIDTH), strict=False):
        _draw_stamp(canvas, word, x, top)
    if stationery.stamps:
        _draw_watermark(canvas, stationery.stamps[0], *stationery.size)
    canvas.showPage()


def _draw_title(canvas: Canvas, stationery: Stationery, top: float) -> None:
    inset = _STAMP_WIDTH + 6 if stationery.stamps else 0
    text = Text(stationery.title, 13, bold=True, align=CENTRE, tallest=_STAMP_HEIGHT)
    text.fit(stationery.width - 2 * inset)
    text.paint(canvas, MARGIN + inset, top - (_STAMP_HEIGHT - text.height) / 2)


def _put(canvas: Canvas, stationery: Stationery, text: Text, top: float) -> None:
    text.fit(stationery.width)
    text.paint(canvas, MARGIN, top)


def _printed(stationery: Stationery) -> str:
    zone = stationery.incident.zone
    zones = stationery.zones or f"All times are {zone}"
    return f"Printed from Muster on {when(stationery.preparer.at, zone)}. {zones}, 24-hour clock."


def _draw_stamp(canvas: Canvas, word: str, x: float, top: float) -> None:
    """It survives a photocopier, which the watermark may not."""
    text = Text(word, 13, bold=True, align=CENTRE)
    text.fit(_STAMP_WIDTH)
    canvas.rect(x, top - _STAMP_HEIGHT, _STAMP_WIDTH, _STAMP_HEIGHT, stroke=0, fill=1)
    canvas.setFillGray(1)
    text.paint(canvas, x, top)
    canvas.setFillGray(0)


def _draw_watermark(canvas: Canvas, word: str, width: float, height: float) -> None:
    canvas.saveState()
    canvas.setFillGray(0, alpha=0.07)
    canvas.translate(width / 2, height / 2)
    canvas.rotate(25)
    canvas.setFont(fonts.BOLD, 110)
    canvas.drawCentredString(0, -40, word)
    canvas.restoreState()
