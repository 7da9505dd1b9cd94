"""Finds a sheet's headings, under any title and over one row or two."""

from bisect import bisect_left, bisect_right
from dataclasses import dataclass
from itertools import zip_longest

from app.importing import blocks
from app.importing.headings import exactly, recognise
from app.importing.shapes import has_clock, heading_words, is_full_name, is_numbered, word_set
from app.rules.core.errors import RefusedError
from app.sheets.grid import Row, Sheet

_ROWS_SEARCHED = 40
_ORDINARY = word_set(
    "make model year vin color colour description serial number no id tag date time timestamp in out start end hours "
    "email address city country quantity qty driver operator owner class call shift name odometer mileage location "
    "vehicle vessel boat aircraft truck equipment"
)


@dataclass
class Layout:
    sheet: Sheet
    # One for each column; empty where it has none.
    headings: list[str]
    above: list[Row]
    heading_rows: list[Row]
    body: list[Row]
    # How many tables stood side by side. Their rows are all in `body`, under the first one's headings.
    blocks: int = 1

    @property
    def score(self) -> int:
        return _score(self.headings)


def find(sheet: Sheet, heading_row: int | None = None) -> Layout:
    """`heading_row` overrules the search, and 0 says that there are no headings."""
    rows = sheet.rows
    start, height = _search(rows[:_ROWS_SEARCHED]) if heading_row is None else _given(rows, heading_row)
    own, body = rows[start : start + height], rows[start + height :]
    headings = _joined(own[0][1], own[1][1]) if height == 2 else list(own[0][1]) if own else []
    if sheet.separator == "," and len(headings) < 2 and _are_surnames_first(body):
        body = [(number, (", ".join(cells),)) for number, cells in body]
    width = max((len(cells) for _, cells in body), default=0)
    headings = [" ".join(heading.split()) for heading in headings] + [""] * (width - len(headings))
    body = _with_merged_cells(body, headings, sheet.merged)
    if spans := blocks.find(headings):
        headings, body = blocks.stacked(headings, body, spans)
    return Layout(sheet, headings, rows[:start], own, body, len(spans) or 1)


def _with_merged_cells(body: list[Row], headings: list[str], merged: list[tuple[int, int, int]]) -> list[Row]:
    """Gives a merged cell's value to each row that it spans, unless that would count someone twice."""
    rows, numbers = dict(body), [number for number, _ in body]
    for place, first, last in merged:
        if place >= len(rows.get(first, ())):
            continue
        target = (recognise(headings[place]) or ("",))[0]
        if target in ("personnel", "weight"):
            continue
        for number, own in body[bisect_right(numbers, first) : bisect_left(numbers, last + 1)]:
            # Under a merged name, a row is another stay only if it has a time of its own.
            if target in ("name", "first_name", "last_name") and not any(map(has_clock, own)):
                continue
            cells = [*rows[number], *[""] * (place + 1 - len(rows[number]))]
            cells[place] = cells[place] or rows[first][place]
            rows[number] = tuple(cells)
    return list(rows.items()) if merged else body


def _given(rows: list[Row], number: int) -> tuple[int, int]:
    start = next((place for place, row in enumerate(rows) if row[0] == number), None)
    if start is None and number:
        raise RefusedError(f"Row {number} is empty, so it cannot hold the headings.")
    return (0, 0) if start is None else (start, 1)


def _search(rows: list[Row]) -> tuple[int, int]:
    """Where the headings start, and how many rows they take."""
    best, found = 0.0, (0, 0)
    for place, (_, cells) in enumerate(rows):
        score = _score(cells)
        plausible = score > 1 or (score == 1 and _one_word_tells(cells, place == 0, rows))
        if plausible and score > best and not (found[1] and _has_numbers(cells) and score < best + 2):
            best, found = score, (place, 1)
        below = rows[place + 1][1] if place + 1 < len(rows) else ()
        if (together := _score_together(cells, below)) > max(best - 1, 1):
            best, found = together + 0.5, (place, 2)
    return found if found[1] else _search_for_ordinary(rows)


def _search_for_ordinary(rows: list[Row]) -> tuple[int, int]:
    """Finds headings that name few of Muster's fields: by their everyday words, or as the only row with no digits."""
    for place, (_, cells) in enumerate(rows[:-1]):
        filled = [cell for cell in cells if cell]
        if len(filled) < 2 or _has_numbers(cells):
            continue
        ordinary = [cell for cell in filled if recognise(cell) or _ORDINARY.intersection(heading_words(cell)[-1:])]
        if len(ordinary) > 1 and len(ordinary) * 2 > len(filled):
            return place, 1
        below = zip_longest(*(row for _, row in rows[place + 1 :]), fillvalue="")
        numbered = [at for at, column in enumerate(below) if all(map(is_numbered, column))]
        is_headed = len(numbered) > 1 and all(at < len(cells) and cells[at] for at in numbered)
        return (place, 1) if is_headed else (0, 0)
    return 0, 0


def _one_word_tells(cells: tuple[str, ...], is_first: bool, rows: list[Row]) -> bool:
    """A title or a row of data may hold a word such as `Crew` too."""
    if any("name" in cell.lower() and (exactly(cell) or ("",))[0] == "name" for cell in cells):
        return True
    is_full = is_first and _filled(cells) == max(_filled(row) for _, row in rows) and not _has_numbers(cells)
    return is_full and (_filled(cells) <= 2 or recognise(cells[0]) is not None)


def _score_together(upper: tuple[str, ...], lower: tuple[str, ...]) -> int:
    """0 unless the upper row adds to the lower, or changes its sense, as `Emergency contact` does over `Name`."""
    if not lower or lower == upper or not _continues(upper, lower):
        return 0
    joined = _joined(upper, lower)
    if {cell.lower() for cell in lower if cell} == {"in", "out"} and _filled(upper) > 1:
        # Neither word is a heading by itself, but together they are.
        return _score(joined) + 1
    groups = any(under and exactly(both) != exactly(under) for both, under in zip(joined, lower, strict=False))
    if _score(joined) > _score(lower) or (groups and _filled(upper) > 1):
        return max(_score(joined), _score(lower))
    return 0


def _filled(cells: tuple[str, ...]) -> int:
    return len(cells) - cells.count("")


def _score(cells: tuple[str, ...] | list[str]) -> int:
    return len({known[0] for cell in cells if cell and (known := recognise(cell))})


def _has_numbers(cells: tuple[str, ...]) -> bool:
    return any(cell[-1:].isdigit() for cell in cells)


def _continues(upper: tuple[str, ...], lower: tuple[str, ...]) -> bool:
    """Whether the lower row is more of the headings, and not the first resource."""
    pairs = [(over, under) for over, under in zip_longest(_spread(upper, len(lower)), lower, fillvalue="") if under]
    telling = [_is_a_subheading(over, under) for over, under in pairs]
    under_a_name = any(
        (exactly(over) or ("",))[0] == "name" and not exactly(under) and not exactly(f"{over} {under}")
        for over, under in zip(upper, lower, strict=False)
        if under
    )
    return not under_a_name and not any(cell.isdigit() for cell in lower) and sum(telling) * 2 >= len(pairs)


def _is_a_subheading(over: str, under: str) -> bool:
    if exactly(under) or under.lower() in ("date", "time", "in", "out"):
        return True
    return bool(exactly(f"{over} {under}")) and not exactly(over)


def _spread(upper: tuple[str, ...], width: int) -> list[str]:
    """A merged heading is stored in its first column only."""
    spread: list[str] = []
    for cell in (*upper, *[""] * (width - len(upper))):
        spread.append(cell or (spread[-1] if spread else ""))
    return spread


def _joined(upper: tuple[str, ...], lower: tuple[str, ...]) -> list[str]:
    columns = zip_longest(upper, _spread(upper, len(lower)), lower, fillvalue="")
    return [_one_heading(over, group, under) if under else over for over, group, under in columns]


def _one_heading(over: str, group: str, under: str) -> str:
    if exactly(both := f"{group} {under}") or under.lower() in ("in", "out"):
        return both.strip()
    return under if recognise(under) or not over else f"{over} {under}"


def _are_surnames_first(body: list[Row]) -> bool:
    """One column of `Sample, Dana` looks like two."""
    if sum(len(cells) == 2 and all(map(is_full_name, cells)) for _, cells in body) * 2 > len(body):
        return False
    return all(len(cells) <= 2 and not _has_numbers(cells) and not cells[-1].isupper() for _, cells in body)
