"""One tag: a band in its T-card colour, who or what holds it, and its QR code."""

from reportlab.lib.colors import HexColor
from reportlab.lib.units import mm
from reportlab.pdfgen.canvas import Canvas

from app.paper.common.card_colours import CARD_COLOURS
from app.paper.common.phrases import kind_and_type
from app.paper.kit.pictures import draw_code
from app.paper.kit.rows import Stack
from app.paper.kit.text import Text
from app.rules.core.record import Holder
from app.rules.core.short_code import short_code
from app.rules.resources.resource_kinds import look

# With the quiet zone.
_SMALL_CODE, _LARGE_CODE = 32 * mm, 35 * mm
_BAND, _EDGE, _DRIFT = 4 * mm, 2.5 * mm, 1 * mm
_LEFT = _EDGE + _BAND + 2.5 * mm


def draw_tag(canvas: Canvas, holder: Holder, text: str, width: float, height: float) -> None:
    """Draws from the origin. Nothing is printed at the very edge, where sheets drift."""
    _draw_band(canvas, holder, height)
    top, right = height - _EDGE, width - _DRIFT
    if height > _LARGE_CODE + 12 * mm:
        # The name runs across the whole tag, above the code.
        side, bottom = _LARGE_CODE, _DRIFT
        _draw_name(canvas, holder, top, width - _EDGE - _LEFT, top - bottom - side)
        details_top = bottom + side - 3
    else:
        side, bottom = _SMALL_CODE, (height - _SMALL_CODE) / 2
        details_top = top - _draw_name(canvas, holder, top, right - side - _LEFT, 13 * mm)
    _draw_details(canvas, holder, details_top, right - side - _LEFT)
    draw_code(canvas, text, right - side, bottom, side)


def _draw_band(canvas: Canvas, holder: Holder, height: float) -> None:
    canvas.saveState()
    canvas.setFillColor(HexColor(CARD_COLOURS[look(holder["fields"]).card]))
    # The outline is what shows of a person's white card.
    canvas.setStrokeGray(0.45)
    canvas.setLineWidth(0.5)
    canvas.roundRect(_EDGE, _EDGE, _BAND, height - 2 * _EDGE, 1 * mm, fill=1)
    canvas.restoreState()


def _draw_name(canvas: Canvas, holder: Holder, top: float, width: float, height: float) -> float:
    """Gives the height that it took."""
    # A blank tag leaves a line to write the name on.
    name = Text(holder["fields"].get("name", "_" * 14), 26, bold=True, tallest=height, whole_words_to=9)
    name.fit(width)
    name.paint(canvas, _LEFT, top)
    return name.height


def _draw_details(canvas: Canvas, holder: Holder, top: float, width: float) -> None:
    issue = f" · Tag {holder['issue']}" if holder["issue"] > 1 else ""
    code = Text(short_code(holder["id"]) + issue, 11, bold=True, tallest=14)
    room = top - _EDGE - code.fit(width) - 2
    described = (holder["fields"].get("agency", ""), kind_and_type(holder["fields"]))
    details = Stack(*(Text(text, 11, tallest=room / 2, whole_words_to=6) for text in described))
    details.fit(width)
    details.paint(canvas, _LEFT, top)
    code.paint(canvas, _LEFT, _EDGE + code.height)
