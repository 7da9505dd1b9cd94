"""Puts a finished file in its place, so that a power cut leaves the old one or the new."""

import os
from contextlib import suppress
from pathlib import Path


def flush(file: Path) -> None:
    with file.open("rb+") as opened:
        os.fsync(opened.fileno())
        # So that a check of the file reads the disk and not the system's memory of it.
        if hasattr(os, "posix_fadvise"):
            os.posix_fadvise(opened.fileno(), 0, 0, os.POSIX_FADV_DONTNEED)


def move(source: Path, target: Path) -> None:
    source.replace(target)
    # Windows and some removable drives cannot sync a folder.
    with suppress(OSError):
        folder = os.open(target.parent, os.O_RDONLY)
        try:
            os.fsync(folder)
        finally:
            os.close(folder)
