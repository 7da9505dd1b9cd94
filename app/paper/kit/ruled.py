"""Empty lines to write on."""

from collections.abc import Sequence

from reportlab.pdfgen.canvas import Canvas

from app.paper.kit.rows import Row, Stack


class Ruled(Row):
    """It takes no room of its own, and rules whatever its page has to spare."""

    def __init__(self, pitch: float, shares: Sequence[float] = (1,), grows: float = 1) -> None:
        super().__init__([Stack() for _ in shares], shares, padding=(0, 0), grows=grows)
        self.pitch = pitch

    def paint(self, canvas: Canvas, x: float, top: float) -> None:
        super().paint(canvas, x, top)
        count = int(self.height / self.pitch)
        for number in range(1, count):
            y = top - self.height * number / count
            canvas.line(x, y, x + self.width, y)
