"""Reads a sheet whose table is repeated side by side, as `Name, Phone, Name, Phone` is, as one table."""

from itertools import pairwise

from app.importing.headings import exactly
from app.importing.shapes import heading_words
from app.sheets.grid import Row


def find(headings: list[str]) -> list[range]:
    """Returns the columns of each block, or nothing unless the headings around a name repeat exactly."""
    keys = [" ".join(heading_words(heading)) for heading in headings]
    named = next((key for key in keys if (exactly(key) or ("",))[0] in ("name", "first_name", "last_name")), None)
    places = [place for place, key in enumerate(keys) if key == named]
    if len(places) < 2:
        return []
    step = min(later - earlier for earlier, later in pairwise(places))
    # Columns before the name, such as a line's number, belong to its block if every block has them.
    lead = 0
    while lead < min(places[0], step - 1) and len({keys[place - lead - 1] for place in places}) == 1:
        lead += 1
    width = step
    while width > lead + 1 and not headings[places[0] - lead + width - 1]:
        width -= 1
    spans = [range(place - lead, place - lead + width) for place in places]
    is_repeated = all(keys[span.start : span.stop] == keys[spans[0].start : spans[0].stop] for span in spans)
    return spans if is_repeated else []


def stacked(headings: list[str], body: list[Row], spans: list[range]) -> tuple[list[str], list[Row]]:
    """Moves each later block under the first. A column that is in no block is true of the whole row."""
    first, later = spans[0], {place for span in spans[1:] for place in span}
    rows: list[Row] = []
    for number, cells in body:
        whole = [*cells, *[""] * (len(headings) - len(cells))]
        filled = [span for span in spans if any(map(_is_content, whole[span.start : span.stop]))]
        for span in filled or [first]:
            moved = ["" if place in later else cell for place, cell in enumerate(whole)]
            moved[first.start : first.stop] = whole[span.start : span.stop]
            while moved and not moved[-1]:
                moved.pop()
            if moved:
                rows.append((number, tuple(moved)))
    kept = ["" if place in later else heading for place, heading in enumerate(headings)]
    for place in first:
        kept[place] = kept[place].rstrip("0123456789").strip() or kept[place]
    return kept, rows


def _is_content(cell: str) -> bool:
    """Whether it is more than the printed number of an empty line."""
    return bool(cell) and not (cell.rstrip(".").isdigit() and len(cell) <= 3)
