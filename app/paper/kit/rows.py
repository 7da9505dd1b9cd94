"""The boxes of a form: rows of cells that grow with what they hold and continue on the next page."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, replace
from itertools import accumulate
from typing import Literal

from reportlab.pdfgen.canvas import Canvas

from app.paper.kit.text import CENTRE, Piece, Text

SHADE, LIGHT_SHADE = 0.85, 0.95


class Stack(Piece):
    """Pieces one below another."""

    def __init__(self, *pieces: Piece, gap: float = 0) -> None:
        self.pieces, self.gap = pieces, gap

    def measure(self, width: float) -> float:
        return sum(piece.fit(width) for piece in self.pieces) + self.gap * max(0, len(self.pieces) - 1)

    def paint(self, canvas: Canvas, x: float, top: float) -> None:
        for piece in self.pieces:
            piece.paint(canvas, x, top)
            top -= piece.height + self.gap

    def cut(self, height: float) -> tuple[Piece | None, Piece | None]:
        for index, piece in enumerate(self.pieces):
            head, rest = piece.cut(height)
            if rest:
                above = [*self.pieces[:index], *([head] if head else [])]
                below = Stack(rest, *self.pieces[index + 1 :], gap=self.gap)
                return Stack(*above, gap=self.gap) if above else None, below
            height -= piece.height + self.gap
        return self, None


@dataclass(eq=False)
class Row(Piece):
    cells: Sequence[Piece]
    # The cells' widths, in proportion; equal if not given.
    shares: Sequence[float] = ()
    _: KW_ONLY
    rules: Literal["grid", "box", "none"] = "grid"
    # Across and down.
    padding: tuple[float, float] = (4, 2)
    least: float = 0
    shade: float = 1
    middle: bool = False
    keep_with_next: bool = False
    # It takes up the height that its page has to spare. Several end up as near to these proportions as they can.
    grows: float = 0
    # Its table's column headings, which are printed again if it starts a page.
    under: Piece | None = None

    def measure(self, width: float) -> float:
        across, down = self.padding
        sized = zip(self.cells, self._widths(width), strict=True)
        return max(self.least, max(cell.fit(room - 2 * across) for cell, room in sized) + 2 * down)

    def paint(self, canvas: Canvas, x: float, top: float) -> None:
        across, down = self.padding
        edges = list(accumulate(self._widths(self.width), initial=x))
        self._paint_box(canvas, edges, top)
        for cell, left in zip(self.cells, edges, strict=False):
            cell.paint(canvas, left + across, top - ((self.height - cell.height) / 2 if self.middle else down))

    def cut(self, height: float) -> tuple[Piece | None, Piece | None]:
        if self.height <= height or self.least > height:
            return super().cut(height)
        heads, rests = zip(*(cell.cut(height - 2 * self.padding[1]) for cell in self.cells), strict=True)
        if not any(head and head.fit(cell.width) for head, cell in zip(heads, self.cells, strict=True)):
            return None, self
        return self._with(heads), self._with(rests)

    def _with(self, cells: Sequence[Piece | None]) -> "Row":
        return replace(self, cells=[cell or Stack() for cell in cells], middle=False, keep_with_next=False)

    def _widths(self, width: float) -> list[float]:
        shares = self.shares or [1] * len(self.cells)
        unit = width / sum(shares)
        return [share * unit for share in shares]

    def _paint_box(self, canvas: Canvas, edges: list[float], top: float) -> None:
        bottom = top - self.height
        if self.shade < 1:
            canvas.setFillGray(self.shade)
            canvas.rect(edges[0], bottom, self.width, self.height, stroke=0, fill=1)
            canvas.setFillGray(0)
        if self.rules != "none":
            canvas.rect(edges[0], bottom, self.width, self.height)
        if self.rules == "grid":
            canvas.addLiteral(" ".join(f"{x:.1f} {top:.2f} m {x:.1f} {bottom:.2f} l S" for x in edges[1:-1]))


def spread(pieces: Sequence[Piece], spare: float) -> float:
    """Shares out spare height among the measured rows that grow, and gives what none of them took."""
    growing = sorted((p for p in pieces if isinstance(p, Row) and p.grows), key=lambda row: row.height / row.grows)
    while growing:
        unit = (spare + sum(row.height for row in growing)) / sum(row.grows for row in growing)
        if len(growing) == 1 or growing[-1].height <= unit * growing[-1].grows:
            for row in growing:
                row.height = unit * row.grows
            return 0
        growing.pop()
    return spare


def beside(*cells: Piece, shares: Sequence[float] = ()) -> Row:
    """Pieces side by side within one cell."""
    return Row(cells, shares, rules="none", padding=(0, 0))


def title(text: str) -> Text:
    return Text(text, 8, bold=True)


def band(heading: str, size: float = 8) -> Row:
    return Row([Text(heading, size, bold=True, align=CENTRE)], shade=SHADE, keep_with_next=True)


def column_headings(headings: Sequence[str], shares: Sequence[float], size: float = 8) -> Row:
    cells = [Text(heading, size, bold=True, align=CENTRE, whole_words_to=5.5) for heading in headings]
    return Row(cells, shares, padding=(1.5, 2), shade=LIGHT_SHADE, middle=True, keep_with_next=True)


def block(heading: str, *values: str) -> Stack:
    """A numbered block that is repeated on every page, and so may not outgrow it."""
    return Stack(title(heading), *(Text(value, 8 if n else 10, tallest=50) for n, value in enumerate(values)))
