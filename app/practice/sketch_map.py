"""A made-up sketch map of the practice incident."""

from functools import cache
from io import BytesIO

from PIL import Image, ImageDraw, ImageFont

_FIRE = [(230, 250), (380, 200), (560, 215), (720, 300), (790, 430), (700, 560), (500, 610), (310, 540), (200, 400)]
_CREEK = [(930, 0), (880, 180), (905, 340), (870, 520), (800, 680), (830, 850)]
_ROADS = ([(0, 215), (360, 160), (600, 170), (1100, 110)], [(110, 0), (100, 420), (190, 700), (1100, 760)])
_LABELS = {
    "Cedar Ridge Fire": (490, 400),
    "Division A": (470, 250),
    "Division B": (690, 430),
    "Division C": (490, 560),
    "Ridge Road": (470, 135),
    "Alder Creek": (1000, 260),
    "Mill Lane": (560, 755),
    "Structure Group": (560, 685),
    "Made up for practice. Not to scale. North is up.": (300, 825),
}
_PLACES = {"North Staging": (200, 70), "Drop Point 1": (200, 185), "Drop Point 2": (760, 215)}
_PLACES |= {"Cedar School ICP": (120, 765)}


@cache
def drawn() -> bytes:
    """As a JPEG."""
    picture, jpeg, font = Image.new("RGB", (1100, 850), "#f7f5ec"), BytesIO(), ImageFont.load_default(24)
    pen = ImageDraw.Draw(picture)
    pen.polygon(_FIRE, "#f3cdbb")
    pen.line([*_FIRE[5:], *_FIRE[:4]], "black", 6, "curve")
    pen.line(_FIRE[3:6], "#c62817", 8, "curve")
    pen.line(_CREEK, "#3979b8", 6, "curve")
    for road in _ROADS:
        pen.line(road, "#8a8578", 7, "curve")
    for label, place in _LABELS.items():
        pen.text(place, label, "black", font, "mm")
    for label, (x, y) in _PLACES.items():
        pen.ellipse((x - 9, y - 9, x + 9, y + 9), "#17407a")
        pen.text((x, y - 16), label, "#17407a", font, "mb")
    picture.save(jpeg, "JPEG", quality=80)
    return jpeg.getvalue()
