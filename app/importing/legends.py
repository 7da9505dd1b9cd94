"""Finds the rows under a table that are no part of it: a key to its codes, or a table with other headings."""

import re
from dataclasses import dataclass, field

from app.importing.headings import exactly
from app.importing.layout import Layout
from app.importing.shapes import is_full_name

_TITLE = re.compile(
    r"(?:\w+ )?(?:key|legend|codes|abbreviations|definitions|instructions|notes)(?: to [\w ]+)?\s*(?P<colon>:.*)?",
    re.IGNORECASE | re.DOTALL,
)
_EXPLAINED = re.compile(r"(?P<code>[A-Z][A-Z\d/]{0,5})\s*[-–—:]\s*(?P<meaning>[^\W\d]\D+)")
_EQUATED = re.compile(r"[^=]{1,12}=\s*\w.*|[*†‡]+ ?(?:=|-|indicates|denotes|means).*", re.DOTALL)
_DASHED = re.compile(r"([A-Z]{1,5}|(?i:red|yellow|green|blue|gr[ae]y|bold|italics?)) [-–—] \D+")
_HEADINGS = re.compile(r"(code|abbreviation|key|symbol)s? (meaning|definition|description)s?", re.IGNORECASE)
_CODE = re.compile(r"[A-Z][A-Z\d]{0,4}")
_DEFINED = re.compile(r"\b([A-Z][A-Z\d]{0,4}) ?[-–—:=] ?([^,;=]+)(?=[,;]|$)")
# A key is short, and at the foot.
_ROWS_SEARCHED = 60


@dataclass
class Foot:
    """Rows, by their numbers."""

    key: set[int] = field(default_factory=set)
    # The row where a table with other headings begins; 0 if none does.
    other_headings: int = 0
    # What the key says that each code means.
    meanings: dict[str, str] = field(default_factory=dict)


def find(layout: Layout) -> Foot:
    foot = Foot(other_headings=_other_headings(layout))
    # Each code that the table uses, with the columns that it is in.
    used: dict[str, set[int]] = {}
    in_key, last = False, 0
    start = max(1, len(layout.body) - _ROWS_SEARCHED)
    for position, (number, cells) in enumerate(layout.body):
        filled = [cell for cell in cells if cell]
        is_set_apart = number > last + 1 or last in foot.key
        last = number
        if position >= start:
            in_key = in_key or _is_title(filled)
            # A row as full as the table's is a resource again.
            is_full = (len(filled) > 2 or (len(filled) > 1 and is_full_name(filled[0]))) and not _is_title(filled)
            if (in_key and not is_full) or _explains(filled, used) or (is_set_apart and _is_entry(cells, used)):
                foot.key.add(number)
                foot.meanings |= _meanings(filled)
                continue
        if position < _ROWS_SEARCHED or position >= start - _ROWS_SEARCHED:
            _note_codes(cells, used)
    return foot


def _meanings(filled: list[str]) -> dict[str, str]:
    """Reads a row of a key: a code beside its meaning, or cells such as `R = Released`."""
    if len(filled) == 2 and _CODE.fullmatch(filled[0]):
        return {filled[0]: filled[1]}
    return {code: meaning.strip() for cell in filled for code, meaning in _DEFINED.findall(cell)}


def _note_codes(cells: tuple[str, ...], used: dict[str, set[int]]) -> None:
    for place, cell in enumerate(cells):
        for word in re.split(r"[\s,;/]+", cell):
            if _CODE.fullmatch(word):
                used.setdefault(word, set()).add(place)


def _is_title(filled: list[str]) -> bool:
    """Whether the row begins a key. `Key, Frances` and `Frances Key` are people."""
    if _HEADINGS.fullmatch(" ".join(filled)):
        return True
    found = _TITLE.fullmatch(filled[0])
    if found is None:
        return False
    if found["colon"] is not None:
        return not filled[0].lower().startswith("notes")
    if len(filled) > 1:
        return all(_EXPLAINED.fullmatch(cell) or _EQUATED.fullmatch(cell) for cell in filled[1:])
    return not re.fullmatch(r"\w+ (key|legend)", filled[0], re.IGNORECASE) or bool(exactly(filled[0].split()[0]))


def _explains(filled: list[str], used: dict[str, set[int]]) -> bool:
    """Whether its cells are such as `GT-Ground Team` or `X = paid`: all of them, or the first and most of several."""
    explaining = [cell for cell in filled if _EXPLAINED.fullmatch(cell) or _EQUATED.fullmatch(cell)]
    if len(filled) > 1:
        return filled[0] in explaining and len(explaining) * 2 > len(filled)
    found = _EXPLAINED.fullmatch(filled[0])
    return found["code"] in used if found else bool(explaining)


def _is_entry(cells: tuple[str, ...], used: dict[str, set[int]]) -> bool:
    """Whether the row is a code and its meaning: in one cell, or in two if the table has that code elsewhere."""
    filled = [cell for cell in cells if cell]
    if len(filled) == 1:
        return _DASHED.fullmatch(filled[0]) is not None
    if len(filled) != 2 or any(map(str.isdigit, filled[1])):
        return False
    return filled[0] in used and cells.index(filled[0]) not in used[filled[0]]


def _other_headings(layout: Layout) -> int:
    if not layout.heading_rows:
        return 0
    own = {cell.casefold() for _, cells in layout.heading_rows for cell in cells}
    last = layout.heading_rows[-1][0]
    for position, (number, cells) in enumerate(layout.body):
        is_set_apart = number > last + 1 or (position > 0 and len(layout.body[position - 1][1]) == 1)
        last = number
        if not position or not is_set_apart or any(cell[-1:].isdigit() for cell in cells):
            continue
        filled = [cell for cell in cells if cell]
        known = [cell for cell in filled if exactly(cell)]
        if len(known) > 1 and exactly(filled[0]) and not own.issuperset(map(str.casefold, filled)):
            return number
    return 0
