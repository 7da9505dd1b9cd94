"""Reads a PDF back, as text or as pictures."""

import pypdfium2
from PIL.Image import Image


def page_texts(data: bytes) -> list[str]:
    """Each page's text with single spaces, so that a phrase is found wherever it wrapped."""
    with pypdfium2.PdfDocument(data) as document:
        return [" ".join(page.get_textpage().get_text_range().replace("\ufffe", "-").split()) for page in document]


def pdf_text(data: bytes) -> str:
    return "\n".join(page_texts(data))


def pdf_pages(data: bytes, dpi: float = 150) -> list[Image]:
    with pypdfium2.PdfDocument(data) as document:
        return [page.render(scale=dpi / 72).to_pil().convert("RGB") for page in document]


def ticks(data: bytes, number: int = 0) -> list[tuple[str, int, str]]:
    """For each crossed box of a page, from the top: the text to its left, its distance from the edge, and its label."""
    with pypdfium2.PdfDocument(data) as document:
        page = document[number % len(document)]
        text = page.get_textpage()
        bounds = (drawn.get_bounds() for drawn in page.get_objects([pypdfium2.raw.FPDF_PAGEOBJ_PATH]))
        squares = [
            (left, top, right - left) for left, bottom, right, top in bounds if abs(right - left - top + bottom) < 0.1
        ]

        def words(left: float, right: float, top: float) -> str:
            return " ".join(text.get_text_bounded(left, top - 7, right, top + 2).split())

        # With the width of its pen, a box is 9 points and a cross a little less.
        crosses = [(left, top) for left, top, side in squares if 8 < side < 8.9]
        return [(words(0, left, top), round(left), words(left, left + 36, top)) for left, top in crosses]
