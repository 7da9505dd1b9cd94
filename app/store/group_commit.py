"""Writes that arrive together share one transaction, and so one wait for the disk.

It is for SQLite, which has one writer at a time. `docs/figures.md` says what it gains.
"""

import threading
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar, cast

from sqlalchemy import Connection, Engine

from app.store.database import db, is_writing, writing
from app.store.guard import current_guard

Result = TypeVar("Result")


@dataclass(eq=False)
class _Job:
    engine: Engine
    work: Callable[[Connection], Any]
    result: Any = None
    committed: bool = False


_waiting: list[_Job] = []
_leading = threading.Lock()


def write(work: Callable[[Connection], Result], incident: str = "") -> Result:
    """Runs `work` in a transaction, and returns its result once that is on disk.

    Another thread may do the work, and if any of a group fails, each is done again by itself.
    """
    # A guard's checks are for its own writes, in its own thread.
    if not is_writing() and current_guard() is None and db.engine.dialect.name == "sqlite":
        job = _Job(db.engine, work)
        _waiting.append(job)
        with _leading:
            if job in _waiting:
                _lead(job)
        if job.committed:
            return cast(Result, job.result)
    with writing(incident) as connection:
        return work(connection)


def _lead(own: _Job) -> None:
    """Runs this job and all that are waiting in one transaction. If it fails, none is marked as committed."""
    _waiting.remove(own)
    group = [own]
    try:
        with writing() as connection:
            # Only now, so that those who came while another process wrote are among them.
            for job in _waiting.copy():
                if job.engine is own.engine:
                    _waiting.remove(job)
                    group.append(job)
            for job in group:
                job.result = job.work(connection)
    except Exception:
        if len(group) == 1:
            raise
        return
    for job in group:
        job.committed = True
