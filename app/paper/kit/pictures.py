"""QR codes and photos."""

import re
from dataclasses import dataclass
from io import BytesIO

import segno
from PIL import Image, ImageOps
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas

from app.paper.kit.text import Piece

_QUIET_MODULES = 4
# The quiet zone of a smaller version would leave a tag less than 25 mm for the code itself.
_SMALLEST_VERSION = 5
_DARK_RUN = re.compile(b"\x01+")


def draw_code(canvas: Canvas, text: str, x: float, y: float, side: float) -> None:
    """One filled path, so that no seams show between modules. `side` includes the quiet zone."""
    rows = _modules(text)
    module = side / (len(rows) + 2 * _QUIET_MODULES)
    runs = ((run, down) for down, row in enumerate(rows) for run in _DARK_RUN.finditer(row))
    canvas.saveState()
    canvas.transform(module, 0, 0, -module, x + _QUIET_MODULES * module, y + side - _QUIET_MODULES * module)
    canvas.addLiteral(" ".join(f"{run.start()} {down} {len(run[0])} 1 re" for run, down in runs) + " f")
    canvas.restoreState()


def code_side(text: str, module: float) -> float | None:
    """The side, with its quiet zone, at which each module is this wide. None if no code can hold the text."""
    try:
        return (len(_modules(text)) + 2 * _QUIET_MODULES) * module
    except segno.DataOverflowError:
        return None


def _modules(text: str) -> list[bytes]:
    # A signed tag is near to random already, and the search for the best mask takes most of the time.
    code = segno.make_qr(text, error="M", mask=2)
    if int(code.version) < _SMALLEST_VERSION:
        code = segno.make_qr(text, error="M", version=_SMALLEST_VERSION)
    return [bytes(row) for row in code.matrix]


@dataclass(eq=False)
class Code(Piece):
    """A QR code as wide as its space."""

    text: str

    def measure(self, width: float) -> float:
        return width

    def paint(self, canvas: Canvas, x: float, top: float) -> None:
        draw_code(canvas, self.text, x, top - self.height, self.width)


class Photo(Piece):
    """Upright, and without the camera's notes, which can say where it was taken."""

    def __init__(self, jpeg: bytes, tallest: float, pixels: int = 1200) -> None:
        with Image.open(BytesIO(jpeg)) as taken:
            picture = ImageOps.exif_transpose(taken).convert("RGB")
        picture.thumbnail((pixels, pixels))
        picture.info.clear()
        self.jpeg, self.aspect, self.tallest = BytesIO(), picture.height / picture.width, tallest
        picture.save(self.jpeg, "JPEG", quality=85)

    def measure(self, width: float) -> float:
        return min(self.tallest, width * self.aspect)

    def paint(self, canvas: Canvas, x: float, top: float) -> None:
        self.jpeg.seek(0)
        width = self.height / self.aspect
        canvas.drawImage(ImageReader(self.jpeg), x + (self.width - width) / 2, top - self.height, width, self.height)
