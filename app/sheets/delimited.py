"""Reads CSV, TSV and pasted cells."""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from io import BytesIO, TextIOWrapper
from itertools import chain, islice

from app.rules.core.errors import RefusedError
from app.sheets.cells import looks_like_a_formula
from app.sheets.decoding import ENCODINGS, checked, encoding_of
from app.sheets.grid import Sheet, collect

_SEPARATORS = {"\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas"}
_BINARY = re.compile("[\x00-\x08\x0e-\x19]")
_SAMPLE_LINES = 200


def read(content: bytes, encoding: str = "") -> Sheet:
    encoding, sure = (encoding, True) if encoding else encoding_of(content)
    sample = list(islice((line for line in _lines(content, checked(content, encoding)) if line.strip()), _SAMPLE_LINES))
    if sum(len(_BINARY.findall(line)) for line in sample) > max(2, sum(map(len, sample)) / 100):
        raise RefusedError("This file is not a list that Muster can read. Save it as XLSX or CSV.")
    declared = re.fullmatch(r'"?sep=([\t;|,])"?\s*', sample[0], re.IGNORECASE) if sample else None
    separator = declared[1] if declared else max(_SEPARATORS, key=lambda each: _regularity(sample, each))
    rows = collect(_rows(_lines(content, encoding), separator))[bool(declared) :]
    words = ENCODINGS.get(encoding, encoding.upper())
    sheet = Sheet("", rows, f"{words} text, separated by {_SEPARATORS[separator]}", separator=separator)
    if not sure:
        sheet.remarks.append(f"The file does not name its encoding, and is read as {words}. Check the names.")
    return sheet


def _lines(content: bytes, encoding: str) -> Iterator[str]:
    text = TextIOWrapper(BytesIO(content), encoding)
    return chain([text.readline().lstrip("\ufeff")], text)


def _regularity(sample: list[str], separator: str) -> float:
    """How many lines it cuts into the same number of cells; then, how many cells."""
    widths: Counter[int] = Counter()
    with suppress(csv.Error):
        widths.update(len(row) for row in csv.reader(sample, delimiter=separator, skipinitialspace=True))
    usual = max((lines * (1 + min(width, 20) / 20) for width, lines in widths.items() if width > 1), default=0)
    # Commas are common within cells, and tabs are not.
    return usual * (2 if separator == "\t" else 1) + sum(n for width, n in widths.items() if width > 1) / 2


def _rows(lines: Iterator[str], separator: str) -> Iterator[tuple[int, list[str]]]:
    taken: list[str] = []

    def watched() -> Iterator[str]:
        for line in lines:
            taken.append(line)
            yield line

    number = 0
    try:
        for number, cells in enumerate(csv.reader(watched(), delimiter=separator, skipinitialspace=True), 1):
            if len(taken) > 1 or (cells and cells[-1].endswith("\n")):
                _check_quotes(taken, separator, number)
            taken.clear()
            yield number, [_unguarded(cell) if cell[:1] in "'=" else cell for cell in cells]
    except csv.Error:
        raise RefusedError(f"Row {number + 1} has a cell that is far too long, or a quote that never closes.") from None


def _check_quotes(lines: list[str], separator: str, number: int) -> None:
    """A stray quote would swallow the rows after it."""
    try:
        tight = (re.sub(f'" +(?=[{separator}\n])', '"', line) for line in lines)
        list(csv.reader(tight, delimiter=separator, skipinitialspace=True, strict=True))
    except csv.Error:
        raise RefusedError(f'Row {number} opens a quote (") that never closes. Remove it and try again.') from None


def _unguarded(cell: str) -> str:
    """Without what an export adds so that Excel leaves a value alone: '+1 555, or ="007"."""
    if cell.startswith('="') and cell.endswith('"'):
        return cell[2:-1]
    return cell[1:] if cell.startswith("'") and looks_like_a_formula(cell.lstrip("'")) else cell
