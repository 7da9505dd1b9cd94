"""Tags laid out for card stock, label sheets or a card printer."""

from dataclasses import dataclass
from typing import NamedTuple

from reportlab.lib.pagesizes import letter
from reportlab.lib.units import inch, mm
from reportlab.pdfgen.canvas import Canvas

from app.paper.kit.pages import finish, new_canvas
from app.paper.kit.progress import through
from app.paper.kit.text import CENTRE, Text
from app.paper.resources.tag_face import draw_tag
from app.rules.core.record import Holder


class PrintedTag(NamedTuple):
    holder: Holder
    text: str


@dataclass(frozen=True)
class Layout:
    """A grid of tags in the centre of its page."""

    label: str
    page: tuple[float, float]
    tag: tuple[float, float]
    columns: int = 1
    rows: int = 1
    gutter: float = 0
    cut_marks: bool = False

    @property
    def per_page(self) -> int:
        return self.columns * self.rows

    def corner(self, place: int) -> tuple[float, float]:
        """The lower left of a place, counted across and then down."""
        row, column = divmod(place, self.columns)
        pitch = self.tag[0] + self.gutter
        left = (self.page[0] - self.columns * pitch + self.gutter) / 2
        top = (self.page[1] + self.rows * self.tag[1]) / 2
        return left + column * pitch, top - (row + 1) * self.tag[1]


# ISO/IEC 7810 ID-1
_CARD = (85.6 * mm, 53.98 * mm)
_AVERY_GUTTER = 3 / 16 * inch

LAYOUTS: dict[str, Layout] = {
    "cards": Layout("Cards to cut out, 8 a sheet", letter, _CARD, 2, 4, cut_marks=True),
    "labels": Layout("Labels, Avery 5163 (4 × 2 in), 10 a sheet", letter, (4 * inch, 2 * inch), 2, 5, _AVERY_GUTTER),
    "small_labels": Layout(
        "Small labels, Avery 5162 (4 × 1⅓ in), 14 a sheet", letter, (4 * inch, 4 / 3 * inch), 2, 7, _AVERY_GUTTER
    ),
    "single": Layout("One card a page, for a card printer", _CARD, _CARD),
}


def render(tags: list[PrintedTag], layout: str = "cards", skip: int = 0) -> bytes:
    """`skip` is the number of labels already used on the first sheet."""
    sheet = LAYOUTS[layout]
    canvas = new_canvas("Tags", sheet.page)
    # Shrinking to fit the page would miss the labels.
    canvas.setViewerPreference("PrintScaling", "None")
    if not tags:
        _say_none(canvas, sheet)
    for number, tag in enumerate(through(tags, "Tag"), max(0, skip) % sheet.per_page):
        place = number % sheet.per_page
        _draw_at(canvas, tag, sheet, place)
        if place == sheet.per_page - 1:
            canvas.showPage()
    return finish(canvas)


def _draw_at(canvas: Canvas, tag: PrintedTag, sheet: Layout, place: int) -> None:
    canvas.saveState()
    canvas.translate(*sheet.corner(place))
    draw_tag(canvas, tag.holder, tag.text, *sheet.tag)
    canvas.restoreState()
    if sheet.cut_marks:
        _draw_cut_marks(canvas, sheet, place)


def _draw_cut_marks(canvas: Canvas, sheet: Layout, place: int) -> None:
    """In the margins, in line with the card's edges, so that none is left on a card."""
    (x, y), (width, height) = sheet.corner(place), sheet.tag
    left, bottom = sheet.corner(sheet.per_page - sheet.columns)
    right, top = sheet.page[0] - left, sheet.page[1] - bottom
    near, far = 2 * mm, 8 * mm
    canvas.setLineWidth(0.4)
    for edge in (x, x + width):
        canvas.lines([(edge, top + near, edge, top + far), (edge, bottom - near, edge, bottom - far)])
    for edge in (y, y + height):
        canvas.lines([(left - near, edge, left - far, edge), (right + near, edge, right + far, edge)])


def _say_none(canvas: Canvas, sheet: Layout) -> None:
    text = Text("There are no tags to print.", 12, align=CENTRE)
    text.fit(sheet.page[0])
    text.paint(canvas, 0, (sheet.page[1] + text.height) / 2)
