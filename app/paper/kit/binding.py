"""Binds several papers into one book, with bookmarks, and with page numbers that run through it."""

from collections.abc import Sequence
from dataclasses import dataclass

from app.paper.kit.pages import Side, Stationery, draw_page, finish, new_canvas, paginate
from app.paper.kit.text import Text


@dataclass(frozen=True)
class Chapter:
    bookmark: str
    stationery: Stationery
    sides: Sequence[Side]
    # For a list of contents: a line of it that is given this chapter's first page.
    listed: Text | None = None


def print_book(title: str, chapters: Sequence[Chapter]) -> bytes:
    pages = [(each, side, page) for each in chapters for side in each.sides for page in paginate(side, each.stationery)]
    starts = {n: each for n, (each, _, _) in enumerate(pages, 1) if n == 1 or pages[n - 2][0] is not each}
    for number, chapter in starts.items():
        if chapter.listed:
            chapter.listed.lines = [str(number)]
    canvas = new_canvas(title, chapters[0].stationery.size)
    canvas.showOutline()
    for number, (chapter, side, page) in enumerate(pages, 1):
        if number in starts:
            canvas.bookmarkPage(str(number))
            canvas.addOutlineEntry(" ".join(chapter.bookmark.split()), str(number))
        if side.page_number:
            side.page_number.lines = [f"{number} of {len(pages)}"]
        draw_page(canvas, chapter.stationery, page, f"Page {number} of {len(pages)}")
    return finish(canvas)
