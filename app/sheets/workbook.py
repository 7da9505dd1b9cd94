"""Reads XLSX, XLS and ODS."""

import re
import subprocess
import sys
import time
import zlib
from collections.abc import Iterable, Iterator
from contextlib import suppress
from heapq import merge
from io import BytesIO
from itertools import groupby
from operator import itemgetter
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO, Any
from xml.parsers.expat import ExpatError
from zipfile import BadZipFile, ZipFile

import psutil
from msgspec import json

from app.rules.core.errors import RefusedError
from app.sheets import error_cells
from app.sheets.cells import tidy
from app.sheets.grid import CELL_LIMIT, Row, Sheet, collect

UNPACKED_LIMIT = 200_000_000
_SECONDS = 60
# The reader's own limit, and room for its code.
_MEMORY_LIMIT = 230 * 2**20
_LOOK_SECONDS = 0.005
_MOST_NAMED = 20
_PROGRAM = Path(__file__).with_name("workbook_process.py")
_PARTS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}
_DAMAGED = "The workbook is damaged, or is not a spreadsheet. Open it and save it again as XLSX or CSV."
_TOO_LARGE = "The workbook is too large to read, or has cells far outside its list. Save the list's sheet as CSV."


def read(content: bytes) -> list[Sheet]:
    if content.startswith(b"PK"):
        _check_archive(content)
    with TemporaryFile() as lines:
        _convert(content, lines)
        if lines.tell() > CELL_LIMIT * 40:
            raise RefusedError(_TOO_LARGE)
        lines.seek(0)
        return list(_sheets(lines, _find_error_cells(content) if content.startswith(b"PK") else {}))


def _find_error_cells(content: bytes) -> error_cells.Found:
    try:
        return error_cells.find(content)
    except MemoryError:
        raise RefusedError("The workbook has too many errors, or formulas with no result. Save it as CSV.") from None
    except (BadZipFile, zlib.error, ExpatError, SyntaxError, ValueError, LookupError):
        raise RefusedError(_DAMAGED) from None


def _check_archive(content: bytes) -> None:
    """From its table of contents alone, so that nothing is unpacked in vain."""
    try:
        parts = ZipFile(BytesIO(content)).infolist()
    except (BadZipFile, ValueError, NotImplementedError):
        raise RefusedError(_DAMAGED) from None
    if _PARTS.isdisjoint(part.filename.lower() for part in parts):
        raise RefusedError("This is an archive or a document, not a workbook. Import the list itself, as XLSX or CSV.")
    if sum(part.file_size for part in parts) > UNPACKED_LIMIT:
        raise RefusedError(f"The workbook unpacks to more than the limit of {UNPACKED_LIMIT // 10**6} MB. Split it.")


def _convert(content: bytes, lines: IO[bytes]) -> None:
    with TemporaryFile() as given, TemporaryFile() as errors:
        given.write(content)
        given.seek(0)
        with subprocess.Popen(
            [sys.executable, "-P", str(_PROGRAM)], stdin=given, stdout=lines, stderr=errors
        ) as reader:
            _wait_within_limits(reader)
        if reader.returncode == 0:
            return
        errors.seek(0)
        said = errors.read().lower()
    if b"password" in said:
        raise RefusedError("The workbook has a password. Save a copy without one.")
    raise RefusedError(_TOO_LARGE if re.search(rb"memory|limit exceeded", said) else _DAMAGED)


def _wait_within_limits(reader: subprocess.Popen[bytes]) -> None:
    """Stops a reader that takes too long or too much memory. Only on Linux can it limit its own."""
    deadline = time.monotonic() + _SECONDS
    while reader.poll() is None:
        if time.monotonic() > deadline or _memory_of(reader.pid) > _MEMORY_LIMIT:
            reader.kill()
            raise RefusedError(_TOO_LARGE)
        time.sleep(_LOOK_SECONDS)


def _memory_of(pid: int) -> int:
    used = 0
    # It may end meanwhile.
    with suppress(psutil.Error):
        process = psutil.Process(pid)
        used += process.memory_info().rss
        # There, a virtual environment's python.exe only starts the real one, and takes it along when it is killed.
        if sys.platform == "win32":
            used += sum(child.memory_info().rss for child in process.children(recursive=True))
    return used


def _sheets(lines: IO[bytes], found: error_cells.Found) -> Iterator[Sheet]:
    listed: list[dict[str, Any]] = []
    rows: dict[str, list[Row]] = {}
    for is_name, group in groupby(map(json.decode, lines), key=lambda line: isinstance(line, dict)):
        if is_name:
            listed += group
        else:
            rows[listed[-1]["name"]] = collect(_restored(group, _errors(listed[-1], found)))
    for about in listed:
        name = tidy(about["name"])
        own = rows.get(about["name"]) or collect(_restored([], _errors(about, found)))
        yield Sheet(
            name,
            own,
            f"the sheet “{name}” of a workbook",
            about["hidden"],
            remarks=_unsure(about["unsure"]),
            merged=about["merged"],
        )


def _errors(about: dict[str, Any], found: error_cells.Found) -> dict[int, dict[int, str]]:
    errors = found.get(about["name"], {})
    for row, place, text in about["errors"]:
        errors.setdefault(row, {})[place] = text
    return errors


def _restored(rows: Iterable[Any], found: dict[int, dict[int, str]]) -> Iterator[tuple[int, list[str]]]:
    """With each error as a spreadsheet shows it, and as its CSV would hold it."""
    merged: Iterable[Any] = merge(rows, ([number, []] for number in sorted(found)), key=itemgetter(0))
    for number, same in groupby(merged, key=itemgetter(0)):
        cells = next(same)[1]
        for place, text in found.get(number, {}).items():
            cells += [""] * (place + 1 - len(cells))
            cells[place] = text
        yield number, cells


def _unsure(cells: list[str]) -> list[str]:
    named = ", ".join(cells[:_MOST_NAMED]) + (f" and {len(cells) - _MOST_NAMED:,} more" if cells[_MOST_NAMED:] else "")
    return [f"Read as empty, though each may be a formula that was never worked out: {named}."] if cells else []
