"""An incident's figures and alerts, kept in this process and brought up to date from the records that changed.

A page thus costs what has changed since the last one, however large the incident. Nothing here is stored: it is
made again from the records after a start, a restore or a mend.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import lru_cache
from typing import cast

from flask import current_app

from app.rules.core.record import Resource
from app.rules.overview import contributions
from app.rules.overview.index import Key, OverviewIndex
from app.rules.resources.headcount import Teams
from app.rules.resources.namesakes import MOST_COMPARED, Identity, identity_of, pairs_under
from app.store import clock, records
from app.store.family_follower import INCIDENTS_KEPT, FamilyFollower


class OverviewCache(FamilyFollower):
    def _start_over(self, epoch: str | None) -> None:
        super()._start_over(epoch)
        self.ledger, self.now = OverviewIndex(), ""
        self.terms = contributions.Terms({}, None, [], {})
        self._stale_names: set[str] = set()
        self._identities: dict[str, Identity] = {}

    def in_batches(self) -> list[list[str]]:
        """Every resource, with no family divided."""
        return [[each for family in batch for each in family] for batch in self._batches(self._known)]

    def sums(self, name: str) -> Counter[str]:
        return Counter({key[-1]: number for key, number in self.ledger.sums.items() if key[0] == name and number})

    def recount(self) -> None:
        now = clock.now()
        terms = contributions.terms(records.plan(self.incident)["operations"], now)
        # A clock that was set back unsettles whatever the clock had settled.
        if terms != self.terms or now < self.now:
            self._stale |= self._known
        self.terms, self.now = terms, now
        self._stale.update(subject for _, subject in self.ledger.until("due", now))
        for batch in self._batches(self._stale):
            self._count(batch)
        self._stale = set()
        self._compare_names()

    def _count(self, families: list[set[str]]) -> None:
        found = {each["id"]: each for each in records.some_resources(self.incident, set().union(*families))}
        for family in families:
            members = [found[subject] for subject in family if subject in found]
            for subject, keys, sums in contributions.of_family(members, self.terms, self.now):
                self._note_name(found[subject], keys)
                self.ledger.put(subject, keys, sums)

    def _note_name(self, resource: Resource, keys: Iterable[Key]) -> None:
        """Marks the names that must be compared again, now that it has these keys. Most changes leave none."""
        identity = identity_of(resource)
        before = {key for key in self.ledger.keys_of(identity.id) if key[0] == "name"}
        after = {key for key in keys if key[0] == "name"}
        if before != after or identity != self._identities.get(identity.id):
            self._stale_names.update(key[1] for key in before | after)
        self._identities[identity.id] = identity

    def _compare_names(self) -> None:
        for name in self._stale_names:
            alike = [key[-1] for key in self.ledger.under("name", name, part=slice(MOST_COMPARED))]
            pairs = pairs_under(name, [self._identities[subject] for subject in alike])
            keys = [("alert", "namesake", name, *pair) for pair in pairs]
            self.ledger.put(f"name {name}", keys, {})
        self._stale_names = set()


@contextmanager
def up_to_date(incident: str) -> Iterator[OverviewCache]:
    cache = _kept(incident)
    with cache.lock:
        cache.catch_up()
        cache.recount()
        yield cache


def teams_of(incident: str, subjects: Iterable[object]) -> Teams:
    """Those resources with their families, as they would be among all the incident's resources."""
    cache = _kept(incident)
    with cache.lock:
        cache.catch_up()
        wanted = cache.relatives(map(str, subjects))
    return Teams(records.with_holds(records.some_resources(incident, wanted)))


def teams_with(incident: str, wanted: Callable[[Resource], object]) -> Teams:
    """Likewise, for those that pass a test. The test sees each as stored, and not its present holds."""
    return teams_of(incident, [each["id"] for each in records.each_resource(incident) if wanted(each)])


def in_parts(incident: str) -> Iterator[Teams]:
    """The whole incident as stored, a few families at a time, for a page that keeps only what it shows."""
    cache = _kept(incident)
    with cache.lock:
        cache.catch_up()
        batches = cache.in_batches()
    return (Teams(records.some_resources(incident, batch)) for batch in batches)


def namesakes(incident: str) -> set[str]:
    with up_to_date(incident) as cache:
        return {subject for _, *pair in cache.ledger.under("alert", "namesake") for subject in pair}


def _kept(incident: str) -> OverviewCache:
    kept = current_app.extensions.setdefault("surveys", lru_cache(INCIDENTS_KEPT)(OverviewCache))
    return cast(OverviewCache, kept(incident))
