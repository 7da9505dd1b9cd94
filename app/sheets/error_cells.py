"""Finds the cells of an XLSX or ODS that hold an error or a formula with no result. The reader gives them as empty."""

import re
from collections import defaultdict
from collections.abc import Iterator
from io import BytesIO
from posixpath import basename
from typing import IO
from xml.parsers import expat
from zipfile import ZipFile

from defusedxml.ElementTree import fromstring
from openpyxl.utils import column_index_from_string

from app.sheets.grid import CELL_LIMIT, COLUMN_LIMIT, NO_RESULT, is_error

# What to show in each cell, by its sheet's name, its row from 1 and its place from 0.
Found = dict[str, dict[int, dict[int, str]]]

_PIECE = 2**20
_SOME_ERROR = "#VALUE!"
_IN_XLSX = re.compile(
    rb'<c r="([A-Z]{1,3})(\d{1,7})"(?:[^<>]{0,99} t="(e)"[^<>]{0,99}>(?:<f[^<]*(?:</f>)?)?(?:<v>([^<]{1,20}))?'
    rb'|(?![^<>]{0,99} t="str")[^<>]{0,99}><f[^<]*(?:</f>)?(?:<v ?/>|<v></v>)?</c>)'
)


def find(content: bytes) -> Found:
    """Raises MemoryError for more of them than a list may have cells."""
    found: Found = defaultdict(lambda: defaultdict(dict))
    with ZipFile(BytesIO(content)) as archive:
        cells = _in_ods(archive) if "content.xml" in archive.namelist() else _in_xlsx(archive)
        for count, (sheet, row, place, text) in enumerate(cells):
            if count > CELL_LIMIT / 3:
                raise MemoryError
            found[sheet][row][min(place, COLUMN_LIMIT)] = text
    return found


def _in_xlsx(archive: ZipFile) -> Iterator[tuple[str, int, int, str]]:
    for sheet, name in _parts(archive):
        with archive.open(name) as part:
            rest = b""
            while piece := part.read(_PIECE):
                whole, end, rest = (rest[-(2**16) :] + piece).rpartition(b"</c>")
                for letters, row, failed, error in _IN_XLSX.findall(whole + end):
                    text = _error(error.decode(errors="replace")) if failed else NO_RESULT
                    yield sheet, int(row), column_index_from_string(letters.decode()) - 1, text


def _parts(archive: ZipFile) -> Iterator[tuple[str, str]]:
    """Each sheet's name, and the part that holds it."""
    names, listings = archive.namelist(), ("xl/workbook.xml", "xl/_rels/workbook.xml.rels")
    if not set(listings) <= set(names):
        return
    book, links = (fromstring(_opening(archive, name)) for name in listings)
    targets = {link.get("Id"): f"xl/worksheets/{basename(link.get('Target', ''))}" for link in links}
    for sheet in book.iterfind(".//{*}sheet"):
        part = targets.get(next((value for key, value in sheet.items() if key.endswith("}id")), ""))
        if part and part in names:
            yield sheet.get("name", ""), part


def _opening(archive: ZipFile, name: str) -> bytes:
    with archive.open(name) as part:
        return part.read(8 * _PIECE)


def _in_ods(archive: ZipFile) -> Iterator[tuple[str, int, int, str]]:
    with archive.open("content.xml") as part:
        if not _mentions(part, re.compile(rb":formula=|value-type=.error")):
            return
        part.seek(0)
        walk, parser = _OdsWalk(), expat.ParserCreate()
        parser.StartElementHandler, parser.EndElementHandler = walk.start, walk.end
        parser.CharacterDataHandler, parser.EntityDeclHandler = walk.text, _no_entities
        while piece := part.read(_PIECE):
            parser.Parse(piece)
            for sheet, rows, places, text in walk.found:
                yield from ((sheet, row, place, text) for row in rows for place in places)
            walk.found.clear()


def _mentions(part: IO[bytes], pattern: re.Pattern[bytes]) -> bool:
    piece = b""
    while more := part.read(_PIECE):
        if pattern.search(piece := piece[-20:] + more):
            return True
    return False


def _no_entities(*_declared: object) -> None:
    raise ValueError("A workbook declares no entities.")


def _error(shown: str) -> str:
    return shown if is_error(shown) else _SOME_ERROR


class _OdsWalk:
    """An ODS cell has no address: its place is counted, through rows and cells that say how often they repeat."""

    _CELLS = ("table:table-cell", "table:covered-table-cell")

    def __init__(self) -> None:
        self.found: list[tuple[str, range, range, str]] = []
        self._sheet, self._rows, self._places = "", range(1, 1), range(0)
        self._cell: dict[str, str] = {}
        # None until the cell has a paragraph. A formula whose result is empty text has an empty one.
        self._shown: str | None = None

    def start(self, tag: str, given: dict[str, str]) -> None:
        if tag in self._CELLS:
            self._places = _following(self._places, given.get("table:number-columns-repeated"))
            self._cell, self._shown = given, None
        elif tag == "text:p":
            self._shown = ""
        elif tag == "table:table-row":
            self._rows, self._places = _following(self._rows, given.get("table:number-rows-repeated")), range(0)
        elif tag == "table:table":
            self._sheet, self._rows = given.get("table:name", ""), range(1, 1)

    def text(self, text: str) -> None:
        if self._shown is not None:
            self._shown = (self._shown + text)[:100]

    def end(self, tag: str) -> None:
        if tag not in self._CELLS:
            return
        kinds = {self._cell.get(f"{family}:value-type") for family in ("office", "calcext")}
        is_formula, shown = "table:formula" in self._cell, (self._shown or "").strip()
        # Older programs store an error as the number 0, and only the text that is shown tells.
        if "error" in kinds or (is_formula and is_error(shown)):
            self.found.append((self._sheet, self._rows, self._places, _error(shown)))
        elif is_formula and kinds == {None} and (shown or self._shown is None):
            self.found.append((self._sheet, self._rows, self._places, NO_RESULT))


def _following(before: range, repeated: str | None) -> range:
    return range(before.stop, before.stop + int(repeated or 1))
