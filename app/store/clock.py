"""The server's clock."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import UTC, datetime, timedelta

from app.rules.core.times import instant, stamp

_behind: ContextVar[timedelta] = ContextVar("behind", default=timedelta())


def now() -> str:
    return stamp(datetime.now(UTC) - _behind.get())


def is_set_back() -> bool:
    """Whether this thread is inside `set_back_to`."""
    return bool(_behind.get())


@contextmanager
def set_back_to(then: str) -> Iterator[None]:
    """Runs a block with the clock set back, for this thread alone, so that the practice incident can have a past."""
    before = _behind.set(datetime.now(UTC) - instant(then))
    try:
        yield
    finally:
        _behind.reset(before)
