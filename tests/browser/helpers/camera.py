"""A video file that Chromium plays as its camera. It rereads the one frame, so a test can change the picture."""

import segno
import zxingcpp
from PIL import Image, ImageOps

from tests.support.reading import pdf_pages

WIDTH, HEIGHT = 960, 720
# Frames a second. At the quick rate, a phone that only waits on its camera takes a third of a core.
QUICK, SLOW = 10, 2
_TABLE = 120


class Camera:
    def __init__(self, path, rate=QUICK):
        self.path = path
        self._header = f"YUV4MPEG2 W{WIDTH} H{HEIGHT} F{rate}:1 Ip A1:1 C420jpeg\nFRAME\n".encode()
        path.write_bytes(self._header + bytes([_TABLE]) * (WIDTH * HEIGHT) + b"\x80" * (WIDTH * HEIGHT // 2))

    def show(self, picture=None):
        frame = Image.new("L", (WIDTH, HEIGHT), _TABLE)
        if picture:
            tilted = picture.convert("L").rotate(2, Image.BICUBIC, expand=True, fillcolor=_TABLE)
            frame.paste(tilted, ((WIDTH - tilted.width) // 2, (HEIGHT - tilted.height) // 2))
        with self.path.open("r+b") as file:
            file.seek(len(self._header))
            file.write(frame.tobytes())


def qr_picture(text):
    rows = [[0 if dark else 255 for dark in row] for row in segno.make_qr(text).matrix_iter(scale=6)]
    return Image.frombytes("L", (len(rows), len(rows)), b"".join(map(bytes, rows)))


def barcode_picture(text, kind):
    drawn = zxingcpp.write_barcode_to_image(
        zxingcpp.create_barcode(text, getattr(zxingcpp.BarcodeFormat, kind)), scale=3
    )
    return ImageOps.expand(Image.frombytes("L", drawn.shape[::-1], bytes(memoryview(drawn))), 20, 255)


def cut_out_tags(pdf):
    """Each tag of a printed sheet as (its text, a picture of it), in reading order."""
    tags = []
    for page in pdf_pages(pdf, dpi=200):
        found = sorted(zxingcpp.read_barcodes(page), key=lambda c: (c.position.top_left.y // 60, c.position.top_left.x))
        for code in found:
            start, end = code.position.top_left, code.position.bottom_right
            tags.append((code.text, page.crop((end.x - 640, start.y - 90, end.x + 30, end.y + 60))))
    return tags
