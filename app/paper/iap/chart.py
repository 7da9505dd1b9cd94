"""Block 9 of the ICS 201: the chart of the command and general staff, and below it every other position."""

from reportlab.pdfgen.canvas import Canvas

from app.paper.iap.blocks import Table
from app.paper.iap.printing import Line, Printing
from app.paper.kit.rows import Row, Stack, title
from app.paper.kit.text import CENTRE, Piece, Text
from app.rules.iap import staffing

_COMMANDER = "Incident Commander"
_OFFICERS = ("Liaison Officer", "Safety Officer", "Public Information Officer")
_CHIEFS = tuple(f"{name} Section Chief" for name in ("Operations", "Planning", "Logistics", "Finance/Administration"))
_LABELS = {_COMMANDER: "Incident Commander(s)", _CHIEFS[-1]: "Finance/Admin Section Chief"}
_NAMES_IN_A_BOX, _GAP = 3, 8
_OTHERS = Table(
    "Additional Organization, with (T) for a trainee",
    "positions",
    (("Position", 36, "position"), ("Branch, Division, Group or Area", 28, "rack"), ("Name", 36, "name")),
)


class _Chart(Piece):
    def __init__(self, boxes: dict[str, Row]) -> None:
        self.boxes = boxes
        self.officers = Stack(*(boxes[position] for position in _OFFICERS), gap=_GAP)
        self.chiefs = [boxes[position] for position in _CHIEFS]

    def measure(self, width: float) -> float:
        self.side = (width - 3 * _GAP) / 4
        self.upper = max(self.boxes[_COMMANDER].fit(self.side), self.officers.fit(self.side))
        lower = max(box.fit(self.side) for box in self.chiefs)
        for box in self.chiefs:
            box.height = lower
        return self.upper + 4 * _GAP + lower

    def paint(self, canvas: Canvas, x: float, top: float) -> None:
        commander, middle, bar = self.boxes[_COMMANDER], x + self.width / 2, top - self.upper - _GAP * 1.5
        commander.paint(canvas, middle - self.side / 2, top)
        canvas.line(middle, top - commander.height, middle, bar)
        self._paint_officers(canvas, middle, top, bar + _GAP)
        centres = [x + self.side / 2 + number * (self.side + _GAP) for number in range(4)]
        canvas.line(centres[0], bar, centres[-1], bar)
        for centre, box in zip(centres, self.chiefs, strict=True):
            canvas.line(centre, bar, centre, bar - _GAP * 1.5)
            box.paint(canvas, centre - self.side / 2, bar - _GAP * 1.5)

    def _paint_officers(self, canvas: Canvas, middle: float, top: float, bottom: float) -> None:
        spine = middle + self.side / 2 + 2 * _GAP
        self.officers.paint(canvas, spine + 2 * _GAP, top)
        canvas.line(middle, bottom, spine, bottom)
        for box in self.officers.pieces:
            level = top - box.height / 2
            canvas.lines([(spine, bottom, spine, level), (spine, level, spine + 2 * _GAP, level)])
            top -= box.height + _GAP


def organization(printing: Printing) -> list[Piece]:
    holders = [{**holder, "name": staffing.shown(holder)} for holder in printing.lines("positions")]
    seated = {
        position: [holder for holder in holders if holder["position"] == position][:_NAMES_IN_A_BOX]
        for position in (_COMMANDER, *_OFFICERS, *_CHIEFS)
    }
    others = [holder for holder in holders if holder not in seated.get(holder["position"], [])]
    chart = _Chart({position: _box(position, held) for position, held in seated.items()})
    heading = title("9. Current Organization:")
    return [Row([Stack(heading, chart, gap=_GAP)], padding=(4, 3)), *_OTHERS.of(printing, others)]


def _box(position: str, held: list[Line]) -> Row:
    label = Text(_LABELS.get(position, position), 8, bold=True, align=CENTRE)
    names = (Text(holder["name"], 9, align=CENTRE, tallest=23) for holder in held)
    return Row([Stack(label, *names)], padding=(3, 3), least=80 if position == _COMMANDER else 36)
