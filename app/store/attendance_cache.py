"""An incident's comings and goings, kept in this process for the overview's chart.

Timelines cost more than the overview's counts, so they have a cache and a lock of their own, and the overview never
waits for many of them.
"""

from collections import Counter
from functools import lru_cache
from typing import cast

from flask import current_app

from app.rules.core.record import Operations
from app.rules.resources.attendance import comings_and_goings
from app.rules.resources.clock_times import by_the_clock
from app.rules.resources.timeline import Timelines
from app.store import records
from app.store.family_follower import INCIDENTS_KEPT, FamilyFollower

# The most new entries, and the most resources to work out again, that a page may wait for.
FEW_ENTRIES, FEW_RESOURCES = 500, 150


class _AttendanceCache(FamilyFollower):
    def _start_over(self, epoch: str | None) -> None:
        super()._start_over(epoch)
        self.changes: Counter[str] = Counter()
        self._shares: dict[str, tuple[tuple[str, int], ...]] = {}
        self._clock_jumps: object = None
        self._version = 0

    def refresh(self, only_if_quick: bool) -> bool:
        """Brings `changes` up to date, and returns whether it did."""
        version = records.version(self.incident)
        if only_if_quick and version - self._version > FEW_ENTRIES:
            return False
        self.catch_up()
        self._version = version
        operations = records.plan(self.incident)["operations"]
        jumps = (operations.get("set_backs"), operations.get("jumps_forward"))
        if jumps != self._clock_jumps:
            self._clock_jumps = jumps
            self._stale |= self._known
        if only_if_quick and len(self.relatives(self._stale)) > FEW_RESOURCES:
            return False
        for batch in self._batches(self._stale):
            self._read(set().union(*batch), operations)
        self._stale = set()
        return True

    def _read(self, subjects: set[str], operations: Operations) -> None:
        resources = by_the_clock(records.some_resources(self.incident, subjects), operations)
        timelines = Timelines(resources)
        for resource in resources:
            share = comings_and_goings(timelines.of(resource))
            self.changes.subtract(dict(self._shares.get(resource["id"], ())))
            self.changes.update(share)
            self._shares[resource["id"]] = tuple(share.items())


def changes(incident: str) -> dict[str, int]:
    """Returns by how many the people on site went up or down at each time, however long that takes."""
    cache = _kept(incident)
    with cache.lock:
        cache.refresh(only_if_quick=False)
        return dict(cache.changes)


def changes_if_quick(incident: str) -> dict[str, int] | None:
    """Returns the same, or None if that would keep a page waiting."""
    cache = _kept(incident)
    if not cache.lock.acquire(timeout=0.05):
        return None
    try:
        return dict(cache.changes) if cache.refresh(only_if_quick=True) else None
    finally:
        cache.lock.release()


def _kept(incident: str) -> _AttendanceCache:
    kept = current_app.extensions.setdefault("attendance", lru_cache(INCIDENTS_KEPT)(_AttendanceCache))
    return cast(_AttendanceCache, kept(incident))
