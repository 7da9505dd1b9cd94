"""The chart of people on site, on paper."""

from reportlab.pdfgen.canvas import Canvas

from app.paper.kit.text import CENTRE, LEFT, RIGHT, Piece, Text
from app.rules.core import times
from app.rules.resources.attendance import Chart

_HEIGHT, _ABOVE, _BELOW = 112, 11, 20
# Beside the bars: room for the scale, and for the bar of the present.
_SCALE, _NOW = 30, 40
_BAR_SHADE, _RULE_SHADE = 0.6, 0.8
# With more bars, their numbers would run together.
_MOST_NUMBERED = 24


class PeopleChart(Piece):
    def __init__(self, chart: Chart, zone: str) -> None:
        self._chart, self._zone = chart, zone

    def measure(self, width: float) -> float:
        return _HEIGHT

    def paint(self, canvas: Canvas, x: float, top: float) -> None:
        chart, floor = self._chart, top - _HEIGHT + _BELOW
        left, right = x + _SCALE, x + self.width - _NOW
        pitch = (right - left) / len(chart.bars)
        for people, shade in ((chart.most_at_once, _RULE_SHADE), (0, 0)):
            y = floor + self._height_of(people)
            canvas.setStrokeGray(shade)
            canvas.line(left, y, x + self.width, y)
            _write(canvas, Text(f"{people:,}", 7, align=RIGHT), x, y + 5, _SCALE - 3)

        for position, bar in enumerate(chart.bars):
            start = left + position * pitch
            self._bar(canvas, bar.people, start, floor, pitch - 1, _BAR_SHADE)
            if len(chart.bars) <= _MOST_NUMBERED:
                self._number(canvas, bar.people, start, floor, pitch - 1)
        for position in chart.labelled:
            start = left + position * pitch
            canvas.line(start, floor, start, floor - 3)
            label = times.show(chart.bars[position].start, self._zone, "%H:%M\n%b %d")
            _write(canvas, Text(label, 7, align=LEFT), start, floor - 2, _NOW)

        self._bar(canvas, chart.people_now, right + 12, floor, _NOW - 16, 0)
        self._number(canvas, chart.people_now, right + 12, floor, _NOW - 16)
        _write(canvas, Text("Now", 7, bold=True, align=CENTRE), right + 12, floor - 2, _NOW - 16)

    def _height_of(self, people: int) -> float:
        return (_HEIGHT - _ABOVE - _BELOW) * people / max(1, self._chart.most_at_once)

    def _bar(self, canvas: Canvas, people: int, x: float, floor: float, width: float, shade: float) -> None:
        canvas.setFillGray(shade)
        canvas.rect(x, floor, width, self._height_of(people), stroke=0, fill=1)
        canvas.setFillGray(0)

    def _number(self, canvas: Canvas, people: int, x: float, floor: float, width: float) -> None:
        number = Text(f"{people:,}", 7, align=CENTRE, whole_words_to=4)
        _write(canvas, number, x, floor + self._height_of(people) + 10, width)


def _write(canvas: Canvas, text: Text, x: float, top: float, width: float) -> None:
    text.fit(width)
    text.paint(canvas, x, top)
