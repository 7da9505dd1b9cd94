"""Reads a list from any file that Muster takes. The content decides how, since names lie."""

import re

from app.rules.core.errors import RefusedError
from app.sheets import delimited, iroc, workbook
from app.sheets.grid import Sheet, check_size

_WORKBOOKS = (b"PK\x03\x04", b"PK\x05\x06", b"\xd0\xcf\x11\xe0")
_ARCHIVES = (b"\x1f\x8b", b"7z\xbc\xaf", b"Rar!\x1a", b"\xfd7zXZ", b"BZh91AY", b"\x28\xb5\x2f\xfd")
_LICENCE = re.compile(rb"@\W{0,8}(ANSI ?|AAMVA)\d{6}")
_DOCUMENTS = (b"%PDF", b"\x89PNG", b"\xff\xd8\xff", b"{\\rtf", b"SQLite format")


def read(content: bytes, encoding: str = "") -> list[Sheet]:
    """The sheets that hold anything; at least one."""
    check_size(len(content))
    if content.startswith(_ARCHIVES) or content[257:262] == b"ustar":
        raise RefusedError("This is an archive. Unpack it, and import the list that is inside.")
    if content.startswith(_DOCUMENTS):
        raise RefusedError("This is a document or a picture. Muster reads CSV, TSV, XLSX, XLS, ODS and IROC XML.")
    start = content[:1000].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
    if start.startswith((b"{", b"[{", b"[\n", b"[\r")):
        raise RefusedError("This is JSON. Muster reads CSV, TSV, XLSX, XLS, ODS and IROC XML.")
    if _LICENCE.match(start):
        raise RefusedError("This is the barcode of a driver’s licence, not a list. Scan the licence at the gate.")
    if content.startswith(_WORKBOOKS):
        sheets = workbook.read(content)
    else:
        sheets = [iroc.read(content, encoding) if start.startswith(b"<") else delimited.read(content, encoding)]
    if filled := [sheet for sheet in sheets if sheet.rows]:
        return filled
    raise RefusedError("The list is empty.")
