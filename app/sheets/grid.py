"""A sheet as numbered rows of tidy text, whatever kind of file it came from, and the limits on its size."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from app.rules.core.errors import RefusedError
from app.sheets.cells import tidy

FILE_LIMIT = 30_000_000
ROW_LIMIT = 50_000
COLUMN_LIMIT = 200
CELL_LIMIT = 1_500_000
# Titles, headings and footers do not count against the limit.
_SPARE_ROWS = 200
# Characters of no width, and a terminal's colour codes.
_UNSEEN = re.compile("[\u200b\u2060\ufeff\u00ad]|\x1b\\[[0-9;]*m")
_ODD_SPACE = re.compile("[\u00a0\u2007\u2009\u202f\u3000]")
# Stands in a workbook's cell for a formula that was never worked out.
NO_RESULT = "#NO RESULT"
_ERROR = re.compile(
    rf"{NO_RESULT}|#N/A|#NAME\?|#(?:REF|VALUE|DIV/0|NUM|NULL|SPILL|CALC|ERROR|FIELD|BLOCKED)!|Err:\d{{3}}|#{{4,}}"
)

# Its number as a spreadsheet shows it, and its cells up to the last that holds anything.
Row = tuple[int, tuple[str, ...]]


@dataclass
class Sheet:
    name: str
    rows: list[Row]
    # How it was read, in words.
    form: str
    hidden: bool = False
    separator: str = ""
    remarks: list[str] = field(default_factory=list)
    # Each cell that is merged down over rows: its place, its first row and its last.
    merged: list[tuple[int, int, int]] = field(default_factory=list)


def is_error(cell: str) -> bool:
    """What a spreadsheet shows in place of a value."""
    return cell[:1] in "#E" and _ERROR.fullmatch(cell) is not None


def check_size(size: int) -> None:
    if size > FILE_LIMIT:
        raise RefusedError(f"The file is larger than the limit of {FILE_LIMIT // 10**6} MB. Split the list.")


def collect(rows: Iterable[tuple[int, Sequence[str]]]) -> list[Row]:
    """Without the empty rows. Equal cells share one string, since a long list repeats itself."""
    kept: list[Row] = []
    seen: dict[str, str] = {"": ""}
    filled = 0
    for number, raw in rows:
        cells = [seen[cell] if cell in seen else seen.setdefault(cell, _clean(cell)) for cell in raw]
        while cells and not cells[-1]:
            cells.pop()
        if not cells:
            continue
        kept.append((number, tuple(cells)))
        filled += len(cells) - cells.count("")
        if len(cells) > COLUMN_LIMIT:
            raise RefusedError(f"Row {number} has more than {COLUMN_LIMIT} columns. Delete those that are not needed.")
        if len(kept) > ROW_LIMIT + _SPARE_ROWS or filled > CELL_LIMIT:
            raise RefusedError(f"The list has more than {ROW_LIMIT:,} rows or {CELL_LIMIT:,} values. Split it.")
    return kept


def _clean(cell: str) -> str:
    if cell.isascii() and cell.isprintable():
        return cell.strip()
    return tidy(_ODD_SPACE.sub(" ", _UNSEEN.sub("", cell)))
