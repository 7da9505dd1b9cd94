"""A one-page card for each field role, in large type."""

import re
from collections.abc import Iterable, Iterator, Sequence

from reportlab.lib.pagesizes import letter
from reportlab.pdfgen.canvas import Canvas

from app.paper.kit import fonts
from app.paper.kit.lettering import draw_line, ems
from app.paper.kit.pages import finish, new_canvas
from app.paper.kit.rows import Stack, beside
from app.paper.kit.text import CENTRE, LEADING, Piece, Text
from app.paper.manual.role_card_words import CARDS, FOOT, JOIN, STRIP, Card

_MARGIN = 36
WIDTH, HEIGHT = letter[0] - 2 * _MARGIN, letter[1] - 2 * _MARGIN
_STEP_SIZE, _TABLE_SIZE = 16, 13

_Run = tuple[str, str]


class _Marked(Piece):
    """Our own words, with those between stars in bold."""

    def __init__(self, text: str, size: float, margin: float = 0) -> None:
        self.text, self.size, self.margin = text, size, margin
        self.lines: list[list[_Run]] = []

    def measure(self, width: float) -> float:
        self.lines = [[]]
        for word in self._words():
            if sum(ems(*run) for run in self.lines[-1] + word) * self.size > width - self.margin:
                self.lines.append([])
            self.lines[-1] += [*word, (" ", fonts.REGULAR)]
        return len(self.lines) * self.size * LEADING

    def _words(self) -> Iterator[list[_Run]]:
        """A button's words count as one, so that no line breaks them."""
        for word in re.findall(r"(?:\*[^*]+\*|\S)+", self.text):
            yield [(run, fonts.BOLD if count % 2 else fonts.REGULAR) for count, run in enumerate(word.split("*"))]

    def paint(self, canvas: Canvas, x: float, top: float) -> None:
        for number, line in enumerate(self.lines):
            left, baseline = x, top - self.size * (number * LEADING + 0.98)
            for run, font in line:
                draw_line(canvas, left, baseline, run, font, self.size)
                left += ems(run, font) * self.size


class _Heading(Stack):
    """With a rule above it."""

    def __init__(self, words: str) -> None:
        super().__init__(Text(""), Text(words, 17, bold=True), gap=6)

    def paint(self, canvas: Canvas, x: float, top: float) -> None:
        canvas.setLineWidth(1.3)
        canvas.line(x, top, x + self.width, top)
        super().paint(canvas, x, top)


def for_roles(roles: Iterable[str]) -> list[Card]:
    wanted = set(roles)
    return [card for card in CARDS if card.roles & wanted]


def render(cards: Sequence[Card] = CARDS) -> bytes:
    canvas = new_canvas("Role cards", letter)
    for card in cards:
        page = laid_out(card)
        page.gap += (HEIGHT - page.fit(WIDTH)) / (len(page.pieces) - 1)
        page.paint(canvas, _MARGIN, _MARGIN + HEIGHT)
        canvas.showPage()
    return finish(canvas)


def laid_out(card: Card) -> Stack:
    return Stack(
        Stack(Text(card.title, 30, bold=True), Text(card.job, 14)),
        Stack(_Heading("What to do"), *(_step(*each) for each in enumerate((JOIN, *card.steps), 1)), gap=6),
        _table("If it goes wrong", card.mishaps),
        _table("The strip at the top of the screen", STRIP),
        Text(FOOT, _TABLE_SIZE, bold=True, align=CENTRE),
        gap=8,
    )


def _step(number: int, words: str) -> Piece:
    return beside(Text(f"{number}.", _STEP_SIZE, bold=True), _Marked(words, _STEP_SIZE), shares=(1, 20))


def _table(heading: str, lines: Iterable[tuple[str, str]]) -> Piece:
    rows = (
        beside(_Marked(what, _TABLE_SIZE, margin=10), _Marked(remedy, _TABLE_SIZE), shares=(1, 2))
        for what, remedy in lines
    )
    return Stack(_Heading(heading), *rows, gap=4)
