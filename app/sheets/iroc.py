"""Reads the XML that IROC exports: tables of rows, whose elements are the columns."""

from collections.abc import Iterator
from io import BytesIO, TextIOWrapper
from re import IGNORECASE, search
from xml.etree.ElementTree import ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import iterparse

from app.rules.core.errors import RefusedError
from app.sheets.decoding import checked, encoding_of
from app.sheets.grid import Sheet, collect

_REQUEST = {"reqnumber", "resname"}


def read(content: bytes, encoding: str = "") -> Sheet:
    headings: dict[str, None] = {}
    try:
        rows = collect(enumerate(_requests(_text(content, encoding), headings), 1))
    except DefusedXmlException:
        raise RefusedError("The XML declares entities, which no IROC export does.") from None
    except ParseError as error:
        raise RefusedError(f"The XML is broken at line {error.position[0]}. Export it again.") from None
    if not rows:
        raise RefusedError("This is XML or a web page, with no IROC requests in it. Save the list as XLSX or CSV.")
    return Sheet("", collect([(0, list(headings))]) + rows, "IROC requests, numbered from 1")


def _text(content: bytes, encoding: str) -> TextIOWrapper:
    """A file that was saved again may still declare its first encoding, so its bytes have the first word."""
    if not encoding:
        encoding, sure = encoding_of(content)
        declared = search(rb"""encoding=["']((?!utf)[\w-]+)""", content[:200], IGNORECASE)
        encoding = declared[1].decode() if declared and not sure else encoding
    text = TextIOWrapper(BytesIO(content), checked(content, encoding))
    start = text.read(1000).find("<")
    text.seek(0)
    text.read(max(start, 0))
    return text


def _requests(text: TextIOWrapper, headings: dict[str, None]) -> Iterator[list[str]]:
    """Adds to `headings` as it meets them, since a row may leave out what is empty."""
    for _, element in iterparse(text):
        if _local(element.tag).lower() == "row":
            values = {_local(cell.tag): cell.text or "" for cell in element}
            element.clear()
            if not _REQUEST.isdisjoint(map(str.lower, values)):
                headings.update(dict.fromkeys(values))
                yield [values.get(heading, "") for heading in headings]


def _local(tag: str) -> str:
    return tag.rpartition("}")[2]
