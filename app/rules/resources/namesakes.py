"""Finds the records that may be one resource counted twice."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import combinations

from app.rules.core.record import GONE, Resource, name_of, steps_of
from app.rules.core.resource_fields import untyped
from app.rules.core.search import plain
from app.rules.resources.progress import arrival

MOST_COMPARED = 6


def name_keys(resource: Resource) -> list[str]:
    """Lists the keys under which it is compared with others."""
    return [plain(name_of(resource))]


def likely_duplicates(resources: Iterable[Resource]) -> list[list[Resource]]:
    groups: dict[str, list[Resource]] = defaultdict(list)
    for resource in sorted(resources, key=arrival):
        if resource["stage"] not in GONE:
            for key in name_keys(resource):
                groups[key].append(resource)
    return [pair for group in groups.values() if len(group) > 1 for pair in namesakes_among(group)]


def namesakes_among(alike: list[Resource]) -> list[list[Resource]]:
    pairs = combinations(sorted(alike, key=arrival)[:MOST_COMPARED], 2)
    return [[one, other] for one, other in pairs if not _are_distinct(one, other)]


def _are_distinct(one: Resource, other: Resource) -> bool:
    said = {each for r in (one, other) for step in steps_of(r["steps"], "distinct") for each in step["data"]["others"]}
    differ = any(
        len({plain(untyped(r["fields"]).get(name, "")) for r in (one, other)} - {""}) > 1
        for name in ("agency", "member_id")
    )
    return differ or one["id"] in said or other["id"] in said
