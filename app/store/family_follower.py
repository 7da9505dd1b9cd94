"""Follows an incident's changes, for a cache that works out again only the families that changed."""

import threading
from collections.abc import Iterable, Iterator
from typing import cast

from app.rules.core.record import Resource
from app.rules.resources.families import Families
from app.store import changes, records
from app.store.epoch import current as current_epoch

INCIDENTS_KEPT = 32


class FamilyFollower:
    def __init__(self, incident: str) -> None:
        self.incident, self.lock = incident, threading.RLock()
        self._start_over(None)

    def _start_over(self, epoch: str | None) -> None:
        self._epoch, self._families = epoch, Families()
        self._cursor: str | None = None
        self._known: set[str] = set()
        self._stale: set[str] = set()

    def relatives(self, subjects: Iterable[str]) -> set[str]:
        return {member for family in self._families.of(subjects) for member in family}

    def catch_up(self) -> None:
        """Reads the records that changed, to learn who belongs with whom and whose family is stale."""
        while self._read_changes(records.PAGE):
            pass

    def _read_changes(self, most: int) -> bool:
        """Notes the next few records that have changed. Returns whether there are more."""
        epoch = current_epoch()
        if epoch != self._epoch:
            self._start_over(epoch)
        found = changes.since(self.incident, self._cursor, most)
        if found.reset:
            self._start_over(epoch)
        for record in found.records:
            if record["type"] == "resource":
                self._known.add(record["id"])
                self._stale.update((record["id"], *self._families.note(cast(Resource, record))))
        self._cursor = found.cursor
        return found.more

    def _batches(self, subjects: Iterable[str], least: int = 0) -> Iterator[list[set[str]]]:
        """Yields the families of these resources, about a page of records at a time, or about `least`."""
        batch, size = [], 0
        for family in self._families.of(subjects):
            batch.append(family)
            if (size := size + len(family)) >= (least or records.PAGE):
                yield batch
                batch, size = [], 0
        yield batch
