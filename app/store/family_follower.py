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
        if (epoch := current_epoch()) != self._epoch:
            self._start_over(epoch)
        while (found := changes.since(self.incident, self._cursor, records.PAGE)).records or found.reset:
            if found.reset:
                self._start_over(epoch)
            for record in (cast(Resource, each) for each in found.records if each["type"] == "resource"):
                self._known.add(record["id"])
                self._stale.update((record["id"], *self._families.note(record)))
            self._cursor = found.cursor
            if not found.more:
                return

    def _batches(self, subjects: Iterable[str]) -> Iterator[list[set[str]]]:
        """Yields the families of these resources, about a page of records at a time."""
        batch, size = [], 0
        for family in self._families.of(subjects):
            batch.append(family)
            if (size := size + len(family)) >= records.PAGE:
                yield batch
                batch, size = [], 0
        yield batch
