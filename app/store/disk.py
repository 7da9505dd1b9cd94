"""Whether the disk has room, and telling a full one from other faults."""

import errno
import shutil
import sqlite3
from pathlib import Path

from sqlalchemy.exc import DBAPIError

LOW_BYTES = 500_000_000

_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
# SQLite reports a quota or a limit on a file's size as a failed write.
_SQLITE_NO_ROOM = (sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR_WRITE, sqlite3.SQLITE_IOERR_SHMSIZE)
_POSTGRESQL_NO_ROOM = "53100"


class DiskFullError(RuntimeError):
    """The disk has no room for a write.

    It is no RefusedError, which is a final answer: the same write will work once there is room.
    """

    def __init__(self) -> None:
        super().__init__(
            "Nothing was saved: the server's disk is full, or takes no more writes. Free some space on it, "
            "then try again."
        )


def is_full(error: BaseException) -> bool:
    """Whether the error means that a disk is full, be it from the system, SQLite or PostgreSQL."""
    cause = error.orig if isinstance(error, DBAPIError) else error
    return (
        isinstance(cause, DiskFullError)
        or (isinstance(cause, OSError) and cause.errno in _NO_ROOM)
        or getattr(cause, "sqlite_errorcode", None) in _SQLITE_NO_ROOM
        or getattr(cause, "sqlstate", None) == _POSTGRESQL_NO_ROOM
    )


def free_bytes(folder: Path) -> int:
    return shutil.disk_usage(folder).free


def size_words(size: int) -> str:
    if size >= 10**9:
        return f"{size / 10**9:,.1f} GB"
    if size >= 10**6:
        return f"{size / 10**6:.0f} MB"
    return f"{size / 1000:.0f} kB"
