"""Finds the records that may be one resource counted twice."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import combinations
from typing import NamedTuple

from app.rules.core.record import GONE, Resource, name_of, steps_of
from app.rules.core.search import plain
from app.rules.resources.agency_names import may_be_one_agency
from app.rules.resources.person_names import without_rank
from app.rules.resources.progress import arrival
from app.rules.resources.spelling import are_alike, keys_of

# Under one key. Two hundred records that are all named "Volunteer" must not fill the list of what needs attention.
MOST_COMPARED = 100
_MOST_PAIRS = 15


class Identity(NamedTuple):
    """All that is compared of a resource."""

    id: str
    words: tuple[str, ...]
    keys: tuple[str, ...]
    agency: str
    member_id: str
    # The ids of those that someone has said it is not.
    distinct_from: tuple[str, ...]


def identity_of(resource: Resource) -> Identity:
    fields, words = resource["fields"], without_rank(name_of(resource))
    others = [each for step in steps_of(resource["steps"], "distinct") for each in step["data"]["others"]]
    agency, member_id = fields.get("agency", ""), plain(fields.get("member_id", ""))
    return Identity(resource["id"], tuple(words), tuple(keys_of(words)), agency, member_id, tuple(others))


def name_keys(resource: Resource) -> list[str]:
    """Lists the keys under which it is compared with others."""
    return keys_of(without_rank(name_of(resource)))


def likely_duplicates(resources: Iterable[Resource]) -> list[list[Resource]]:
    """Lists each pair that may be one resource, the earlier arrival first."""
    return namesakes_among([resource for resource in resources if resource["stage"] not in GONE])


def namesakes_among(alike: list[Resource]) -> list[list[Resource]]:
    """Lists the pairs among these, whatever their stages."""
    by_id = {resource["id"]: resource for resource in alike}
    by_key: dict[str, list[Identity]] = defaultdict(list)
    for resource in sorted(alike, key=arrival):
        identity = identity_of(resource)
        for key in identity.keys:
            by_key[key].append(identity)
    found = []
    for key, identities in by_key.items():
        for one, other in pairs_under(key, identities):
            found.append([by_id[one], by_id[other]])
    return found


def pairs_under(key: str, identities: list[Identity]) -> list[tuple[str, str]]:
    """Lists the ids of the likely duplicates among those who have this key, given in order of arrival.

    A pair that shares several keys is listed under only the first.
    """
    pairs = []
    for one, other in combinations(identities[:MOST_COMPARED], 2):
        first_shared = next(each for each in one.keys if each in other.keys)
        if first_shared == key and not _are_distinct(one, other) and are_alike(one.words, other.words):
            pairs.append((one.id, other.id))
            if len(pairs) == _MOST_PAIRS:
                break
    return pairs


def _are_distinct(one: Identity, other: Identity) -> bool:
    if one.id in other.distinct_from or other.id in one.distinct_from:
        return True
    if one.member_id and other.member_id and one.member_id != other.member_id:
        return True
    return not may_be_one_agency(one.agency, other.agency)
