"""Sees the server's clock jump while this process runs, by comparing it with a timer that nobody can set."""

from threading import Lock
from typing import NamedTuple

from flask import current_app

from app.store import clock

# Less than this is a clock being trimmed.
_JUMP_SECONDS = 10


class Jump(NamedTuple):
    """A jump that this process has seen."""

    # Negative if the clock went back.
    seconds: float
    # The clock's readings at the last look before it, and at the first after.
    looked: str
    became: str


class _Watch:
    def __init__(self) -> None:
        self._lock = Lock()
        self._setting, self._looked = clock.setting(), clock.now()
        self._latest: Jump | None = None

    def look(self) -> Jump | None:
        with self._lock:
            setting, now = clock.setting(), clock.now()
            if abs(setting - self._setting) > _JUMP_SECONDS:
                self._latest = Jump(setting - self._setting, self._looked, now)
            self._setting, self._looked = setting, now
            return self._latest


def start() -> None:
    current_app.extensions["clock_watch"] = _Watch()


def latest_jump() -> Jump | None:
    """Looks at the clock, and returns its latest jump since the process started."""
    watch: _Watch | None = current_app.extensions.get("clock_watch")
    if watch is None or clock.is_set_back():
        return None
    return watch.look()
