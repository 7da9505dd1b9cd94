"""An incident's figures, alerts and lists, kept in this process and brought up to date from the records that changed.

A page thus costs what has changed since the last one, however large the incident. All of it is made again from the
records after a restore or a mend. `overview_ahead.py` does the counting before a page has to.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import lru_cache
from itertools import islice
from typing import cast

from flask import current_app

from app.rules.core.record import Resource
from app.rules.overview import contributions, lists, places
from app.rules.overview.index import Key, OverviewIndex
from app.rules.overview.roll_calls import RollCalls
from app.rules.resources.headcount import Teams
from app.rules.resources.namesakes import MOST_COMPARED, Identity, identity_of, pairs_under
from app.store import clock, records
from app.store.family_follower import INCIDENTS_KEPT, FamilyFollower


class OverviewCache(FamilyFollower):
    def _start_over(self, epoch: str | None) -> None:
        super()._start_over(epoch)
        self.ledger, self.now = OverviewIndex(), ""
        self.terms = contributions.Terms({}, None, [], {})
        self.lists, self.roll_calls = OverviewIndex(), RollCalls()
        # How many resources have been counted since a copy of all this was saved.
        self.unsaved = 0
        self._stale_names: set[str] = set()
        self._identities: dict[str, Identity] = {}

    def in_batches(self) -> list[list[str]]:
        """Every resource, with no family divided."""
        return [[each for family in batch for each in family] for batch in self._batches(self._known)]

    def sums(self, name: str) -> Counter[str]:
        return self.ledger.sums_under(name)

    def recount(self) -> None:
        """Counts every family that has changed, or that the time, the racks or a roll call may have changed."""
        self._note_terms()
        while self._count_some(records.PAGE):
            pass
        unaccounted: dict[Key, int] = {}
        for number, call in enumerate(self.terms.calls):
            unaccounted["unaccounted", str(number)] = self.roll_calls.total("unaccounted", call, self.terms.racks)
        self.ledger.put("roll calls", [], unaccounted)

    def advance(self, most: int) -> bool:
        """Does the work of `catch_up` and `recount` for about so many records. Returns whether more is left."""
        if self._read_changes(most):
            return True
        # Whatever is counted under terms that have since changed is found when they are next noted.
        if not self._stale or not self.now:
            self._note_terms()
        return self._count_some(most)

    def _note_terms(self) -> None:
        """Marks as stale the families on which the time, or a change to the incident itself, may bear."""
        now = clock.now()
        terms = contributions.terms(records.plan(self.incident)["operations"], now)
        # A clock that was set back unsettles whatever the clock had settled.
        if terms.limits != self.terms.limits or now < self.now:
            self._stale |= self._known
        for mention in places.changed_mentions(self.terms.racks, terms.racks):
            self._stale.update(subject for (subject,) in self.ledger.under("mentions", mention))
        self._stale.update(subject for _, subject in self.ledger.until("due", now))
        followed = list(terms.calls)
        if terms.latest_call and terms.latest_call.until:
            followed.append(terms.latest_call)
        self._stale |= self.roll_calls.follow(followed, terms.racks, self.ledger)
        self.terms, self.now = terms, now

    def _count_some(self, most: int) -> bool:
        """Counts the families of a few that are stale, or else compares a few names. Returns whether more is left."""
        if self._stale:
            self._count(next(self._batches(islice(self._stale, most), most)))
        else:
            self._compare_names(list(islice(self._stale_names, most)))
        return bool(self._stale or self._stale_names)

    def _count(self, families: list[set[str]]) -> None:
        found = {each["id"]: each for each in records.some_resources(self.incident, set().union(*families))}
        for family in families:
            members = [found[subject] for subject in family if subject in found]
            if members:
                self._count_family(members)
            self._stale.difference_update(family)
        self.unsaved += len(found)

    def _count_family(self, members: list[Resource]) -> None:
        teams, racks = Teams(members), self.terms.racks
        for subject, keys, sums in contributions.of_family(members, self.terms, self.now):
            self._note_name(teams.every[subject], keys)
            self.ledger.put(subject, keys, sums)
            self.lists.put(subject, [], {})
        self.lists.put(members[0]["id"], lists.keys(teams, racks), lists.sums(teams, racks))
        self.roll_calls.put(members, teams, racks)

    def _note_name(self, resource: Resource, keys: Iterable[Key]) -> None:
        """Marks the names that must be compared again, now that it has these keys. Most changes leave none."""
        identity = identity_of(resource)
        before = {key for key in self.ledger.keys_of(identity.id) if key[0] == "name"}
        after = {key for key in keys if key[0] == "name"}
        if before != after or identity != self._identities.get(identity.id):
            self._stale_names.update(key[1] for key in before | after)
        self._identities[identity.id] = identity

    def _compare_names(self, names: list[str]) -> None:
        for name in names:
            alike = [key[-1] for key in self.ledger.under("name", name, part=slice(MOST_COMPARED))]
            pairs = pairs_under(name, [self._identities[subject] for subject in alike])
            keys = [("alert", "namesake", name, *pair) for pair in pairs]
            self.ledger.put(f"name {name}", keys, {})
            self._stale_names.remove(name)


@contextmanager
def up_to_date(incident: str) -> Iterator[OverviewCache]:
    cache = kept(incident)
    with cache.lock:
        cache.catch_up()
        cache.recount()
        yield cache


def teams_of(incident: str, subjects: Iterable[object]) -> Teams:
    """Those resources with their families, as they would be among all the incident's resources."""
    cache = kept(incident)
    with cache.lock:
        cache.catch_up()
        wanted = cache.relatives(map(str, subjects))
    return Teams(records.with_holds(records.some_resources(incident, wanted)))


def teams_with(incident: str, wanted: Callable[[Resource], object]) -> Teams:
    """Likewise, for those that pass a test. The test sees each as stored, and not its present holds."""
    return teams_of(incident, [each["id"] for each in records.each_resource(incident) if wanted(each)])


def in_parts(incident: str) -> Iterator[Teams]:
    """The whole incident as stored, a few families at a time, for a page that keeps only what it shows."""
    cache = kept(incident)
    with cache.lock:
        cache.catch_up()
        batches = cache.in_batches()
    return (Teams(records.some_resources(incident, batch)) for batch in batches)


def namesakes(incident: str) -> set[str]:
    with up_to_date(incident) as cache:
        return {subject for _, *pair in cache.ledger.under("alert", "namesake") for subject in pair}


def kept(incident: str) -> OverviewCache:
    """Returns this process's cache of the incident, however far behind it is."""
    caches = current_app.extensions.setdefault("surveys", lru_cache(INCIDENTS_KEPT)(OverviewCache))
    return cast(OverviewCache, caches(incident))
