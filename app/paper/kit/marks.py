"""What a pen would add to a form: ticks, answers on a line, and signatures."""

import re
from dataclasses import dataclass

from reportlab.pdfgen.canvas import Canvas

from app.paper.kit.lettering import ems
from app.paper.kit.text import LEADING, Piece, Text
from app.rules.core.field import SIGNATURE_GRID

_BOX = 8
_POINT = re.compile(r"([ML])(\d+) (\d+)")


def _one_line(text: Text) -> float:
    """Lays a label out on one line and gives its width."""
    width = ems(text.text, text.font) * text.size
    text.fit(width + 1)
    return width


class Ticks(Piece):
    """A line of labelled boxes, each with a cross or empty."""

    def __init__(self, boxes: dict[str, bool], lead: Text | None = None, *, bold: bool = False) -> None:
        self.lead = lead or Text("")
        self.boxes = [(Text(label, 9 if bold else 8, bold=bold), ticked) for label, ticked in boxes.items()]

    def measure(self, width: float) -> float:
        return 10

    def paint(self, canvas: Canvas, x: float, top: float) -> None:
        if self.lead.text:
            width = _one_line(self.lead)
            self.lead.paint(canvas, x, top)
            x += width + 8
        for label, ticked in self.boxes:
            _draw_box(canvas, x, top - 1 - _BOX, ticked)
            width = _one_line(label)
            label.paint(canvas, x + _BOX + 3, top)
            x += _BOX + width + 14


def yes_no(lead: Text, answer: bool | None) -> Ticks:
    return Ticks({"Yes": answer is True, "No": answer is False}, lead)


@dataclass(eq=False)
class Box(Piece):
    """One box in the centre of a table's cell."""

    ticked: bool

    def measure(self, width: float) -> float:
        return 10

    def paint(self, canvas: Canvas, x: float, top: float) -> None:
        _draw_box(canvas, x + (self.width - _BOX) / 2, top - 1 - _BOX, self.ticked)


def _draw_box(canvas: Canvas, x: float, y: float, ticked: bool) -> None:
    canvas.rect(x, y, _BOX, _BOX)
    if ticked:
        near, far = 1.5, _BOX - 1.5
        canvas.saveState()
        canvas.setLineWidth(1.3)
        canvas.lines([(x + near, y + near, x + far, y + far), (x + near, y + far, x + far, y + near)])
        canvas.restoreState()


class Answer(Piece):
    """A label and a ruled line, with the answer on it if there is one."""

    def __init__(self, label: str, answer: str = "") -> None:
        self.label, self.answer = Text(label, 8), Text(answer, 8, tallest=50)

    def measure(self, width: float) -> float:
        self.answer.indent = _one_line(self.label) + 5
        return max(self.answer.fit(width - 8), self.label.size * LEADING) + 1

    def paint(self, canvas: Canvas, x: float, top: float) -> None:
        self.label.paint(canvas, x, top)
        self.answer.paint(canvas, x, top)
        canvas.line(x + self.answer.indent - 2, top - self.height, x + self.width - 8, top - self.height)


@dataclass(eq=False)
class Signature(Piece):
    """Strokes drawn on the signature grid, enlarged to fill their space."""

    strokes: str
    tall: float = 21

    def measure(self, width: float) -> float:
        return self.tall

    def paint(self, canvas: Canvas, x: float, top: float) -> None:
        path = canvas.beginPath()
        for move, across, down in self._points():
            if move == "M":
                path.moveTo(x + across, top - down)
            # After a move this is a line of no length, which prints as the dot of an i.
            path.lineTo(x + across, top - down)
        canvas.saveState()
        canvas.setStrokeColorRGB(0.05, 0.1, 0.4)
        canvas.setLineWidth(0.8)
        canvas.setLineCap(1)
        canvas.setLineJoin(1)
        canvas.drawPath(path)
        canvas.restoreState()

    def _points(self) -> list[tuple[str, float, float]]:
        moves, *axes = zip(*_POINT.findall(self.strokes), strict=True)
        xs, ys = ([int(value) for value in axis] for axis in axes)
        left, top = min(xs), min(ys)
        # A small mark is enlarged, but not into a blot.
        wide, high = max(max(xs) - left, SIGNATURE_GRID[0] / 3), max(max(ys) - top, SIGNATURE_GRID[1] / 3)
        scale = min(self.width / wide, self.tall / high)
        inset = (self.tall - (max(ys) - top) * scale) / 2
        return [(m, (x - left) * scale, (y - top) * scale + inset) for m, x, y in zip(moves, xs, ys, strict=True)]
