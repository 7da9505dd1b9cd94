"""Boxes within boxes: columns of rows that stand side by side, and text that runs up a narrow heading."""

from collections import deque
from dataclasses import dataclass

from reportlab.pdfgen.canvas import Canvas

from app.paper.kit.pages import take_page
from app.paper.kit.rows import Row, Stack, spread
from app.paper.kit.text import Piece, Text


class Column(Stack):
    """Rows that break between pages as those of a page do."""

    def cut(self, height: float) -> tuple[Piece | None, Piece | None]:
        if self.height <= height:
            return self, None
        waiting = deque(self.pieces)
        taken = take_page(waiting, height)
        if sum(piece.height for piece in taken) > height:
            return None, self
        # The last few rows of a column would be stretched out of all shape.
        for row in (piece for piece in waiting if isinstance(piece, Row)):
            row.grows = 0
        again = [waiting[0].under] if waiting and isinstance(waiting[0], Row) and waiting[0].under else []
        return Column(*taken), Column(*again, *waiting)


@dataclass(eq=False)
class Abreast(Row):
    """Each of its columns is stretched to its foot."""

    def __post_init__(self) -> None:
        self.padding = (0, 0)

    def paint(self, canvas: Canvas, x: float, top: float) -> None:
        for column in (cell for cell in self.cells if isinstance(cell, Column)):
            spread(column.pieces, self.height - sum(piece.height for piece in column.pieces))
        super().paint(canvas, x, top)


def padded(*pieces: Piece, gap: float = 0) -> Row:
    """For a cell of an `Abreast` that has no rows of its own."""
    return Row([Stack(*pieces, gap=gap)], rules="none", padding=(3, 2))


@dataclass(eq=False)
class Turned(Piece):
    """It reads from the bottom up, and shrinks until it is no wider than its cell."""

    text: Text
    tall: float

    def measure(self, width: float) -> float:
        self.text.tallest = width
        self.text.fit(self.tall)
        return self.tall

    def paint(self, canvas: Canvas, x: float, top: float) -> None:
        canvas.saveState()
        canvas.translate(x + (self.width - self.text.height) / 2, top - self.tall)
        canvas.rotate(90)
        self.text.paint(canvas, 0, 0)
        canvas.restoreState()
