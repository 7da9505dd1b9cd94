"""Lays T-cards out, three to a sheet. What does not fit on a card goes on a further one."""

from collections import deque
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from reportlab.lib.colors import HexColor
from reportlab.lib.pagesizes import landscape, letter
from reportlab.pdfgen.canvas import Canvas

from app.paper.common.card_colours import CARD_COLOURS
from app.paper.common.phrases import dotted
from app.paper.kit.pages import MARGIN, finish, new_canvas, take_page, when
from app.paper.kit.preparer import Preparer
from app.paper.kit.rows import Row, Stack
from app.paper.kit.ruled import Ruled
from app.paper.kit.text import CENTRE, Piece, Text
from app.store.incidents import Incident

_PAGE = landscape(letter)
_ACROSS = 3
# As wide as FEMA's cards, to fit the same racks.
_HEAD, _STEM, _TALL = 228, 188, 544
_GUTTER = (_PAGE[0] - 2 * MARGIN - _ACROSS * _HEAD) / (_ACROSS - 1)
_TITLES = {
    "gray": "219-1 HEADER CARD",
    "green": "219-2 CREW/TEAM",
    "rose": "219-3 ENGINE",
    "blue": "219-4 HELICOPTER",
    "white": "219-5 PERSONNEL",
    "yellow": "219-7 EQUIPMENT",
    "tan": "219-8 MISC. EQUIP./TASK FORCE",
}


class Card(NamedTuple):
    colour: str
    # The part that shows above the rack's slot.
    head: Piece
    body: list[Piece]
    # Repeated down what is left of the stem; without it, the stem is ruled.
    blank: Piece | None = None


class _Face(NamedTuple):
    colour: str
    head: Piece
    stem: Stack


def print_cards(incident: Incident, preparer: Preparer, cards: Iterable[Card]) -> bytes:
    canvas = new_canvas("RESOURCE STATUS CARDS (ICS 219)", _PAGE)
    canvas.setViewerPreference("PrintScaling", "None")
    faces = [face for card in cards for face in _faces(card, incident, preparer)]
    sheets = [faces[start : start + _ACROSS] for start in range(0, len(faces), _ACROSS)] or [[]]
    for number, sheet in enumerate(sheets, 1):
        for place, face in enumerate(sheet):
            _draw(canvas, face, MARGIN + place * (_HEAD + _GUTTER), _PAGE[1] - MARGIN)
        advice = "Print at actual size and cut along the heavy lines" if sheet else "There are no cards to print"
        note = Text(dotted("PRACTICE" if incident.practice else "", advice, f"Sheet {number} of {len(sheets)}"), 7)
        note.fit(_PAGE[0])
        note.paint(canvas, MARGIN, MARGIN + 7 if sheet else _PAGE[1] - MARGIN)
        canvas.showPage()
    return finish(canvas)


def _faces(card: Card, incident: Incident, preparer: Preparer) -> Iterator[_Face]:
    foot = _foot(card.colour, incident, preparer)
    room = _TALL - card.head.fit(_HEAD) - foot.fit(_STEM) - _strip(incident, "1").fit(_STEM)
    Stack(*card.body).fit(_STEM)
    waiting = deque(card.body)
    parts = [take_page(waiting, room)]
    while waiting:
        parts.append(take_page(waiting, room))
    for number, pieces in enumerate(parts, 1):
        strip = _strip(incident, f"Card {number} of {len(parts)}" if len(parts) > 1 else "")
        stem = [strip, *pieces]
        spare = _TALL - card.head.height - foot.height - Stack(*stem).fit(_STEM)
        yield _Face(card.colour, card.head, Stack(*stem, *_filling(card.blank, spare), foot))


def _filling(blank: Piece | None, spare: float) -> list[Piece]:
    blanks = [blank] * int(spare / blank.fit(_STEM)) if blank else []
    ruled = Ruled(16)
    ruled.width, ruled.height = _STEM, spare - sum(piece.height for piece in blanks)
    return [*blanks, ruled]


def _strip(incident: Incident, numbering: str) -> Piece:
    """Each card is marked, since the sheet is cut up."""
    words = dotted("PRACTICE" if incident.practice else "", numbering)
    return Row([Text(words, 9, bold=True, align=CENTRE)], padding=(4, 1)) if words else Stack()


def _foot(colour: str, incident: Incident, preparer: Preparer) -> Stack:
    lines = (
        dotted(incident.name, incident.number),
        f"Prepared by: {preparer.name}",
        f"Date/Time: {when(preparer.at, incident.zone)} {incident.zone}",
    )
    title = Text(f"ICS {_TITLES[colour]} ({colour.upper()})", 8, bold=True, tallest=10)
    return Stack(Row([Stack(*(Text(line, 7, tallest=27) for line in lines))]), Row([title]))


def _draw(canvas: Canvas, face: _Face, x: float, top: float) -> None:
    inset, neck, bottom = (_HEAD - _STEM) / 2, top - face.head.height, top - _TALL
    outline = canvas.beginPath()
    outline.moveTo(x, top)
    for across, y in ((_HEAD, top), (_HEAD, neck), (_HEAD - inset, neck), (_HEAD - inset, bottom)):
        outline.lineTo(x + across, y)
    for across, y in ((inset, bottom), (inset, neck), (0, neck)):
        outline.lineTo(x + across, y)
    outline.close()
    canvas.setFillColor(HexColor(CARD_COLOURS[face.colour]))
    canvas.setLineWidth(1.5)
    canvas.drawPath(outline, fill=1)
    canvas.setFillGray(0)
    canvas.setLineWidth(0.5)
    face.head.paint(canvas, x, top)
    face.stem.paint(canvas, x + inset, neck)
