"""The server's clock."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import UTC, datetime, timedelta

from app.rules.core.times import instant, stamp

_behind: ContextVar[timedelta] = ContextVar("behind", default=timedelta())


def now() -> str:
    return stamp(datetime.now(UTC) - _behind.get())


def setting() -> float:
    """Returns the seconds between the clock and a timer that nobody can set. They change only if the clock jumps."""
    while True:
        before = _steady_seconds()
        reading = datetime.now(UTC).timestamp()
        # A stall between the two readings would look like a jump.
        if _steady_seconds() - before < 1:
            return reading - before


def _steady_seconds() -> float:
    """Reads a timer that also runs while the computer sleeps. Each system has its own name for that."""
    for name in ("CLOCK_BOOTTIME", "CLOCK_MONOTONIC"):
        if hasattr(time, name):
            return time.clock_gettime(getattr(time, name))
    return time.monotonic()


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
