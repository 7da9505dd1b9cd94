"""What is available in the staging areas, and where that is less than Operations wants.

`pwa/src/rules/staging.ts` is its twin.
"""

import re
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from app.rules.core.record import Minimum, Operations, Resource
from app.rules.core.search import plain
from app.rules.resources import board
from app.rules.resources.board import Racks
from app.rules.resources.headcount import Teams, is_one_person
from app.rules.resources.progress import missing_report
from app.rules.resources.resource_kinds import FORMATIONS, kind_key, kind_name

AVAILABLE = "available"
_ROMAN = ("i", "ii", "iii", "iv", "v", "vi", "vii")
_TYPE = re.compile(r"(?:type|t)?([0-9]+|[iv]+)")
_TYPE_IN_A_KIND = re.compile(r"\b(?:type\s*(?:[0-9]+|[iv]+)|t[0-9])\b")


class Sort(NamedTuple):
    """A kind and a type as they are compared, however they were typed. The type may be empty."""

    kind: str
    type: str


class Level(NamedTuple):
    """A minimum, and how many that meet it are available."""

    minimum: Minimum
    available: int

    @property
    def is_short(self) -> bool:
        return self.available < self.minimum["least"]


def sort_of(given: Mapping[str, Any]) -> Sort:
    """Reads a kind and a type: `Engines` of `Type III`, and `Engine T3`, are both `engine` and `3`."""
    kind = str(given.get("kind") or "")
    in_kind = _TYPE_IN_A_KIND.search(kind.lower())
    typed = plain(given.get("type") or (in_kind[0] if in_kind else ""))
    if number := _TYPE.fullmatch(typed):
        typed = number[1]
    if typed in _ROMAN:
        typed = str(_ROMAN.index(typed) + 1)
    return Sort(_singular(kind_key(kind)), typed)


def _singular(kind: str) -> str:
    if kind.endswith(("sses", "buses")):
        return kind.removesuffix("es")
    return kind if kind.endswith(("ss", "us")) else kind.removesuffix("s")


def meets(found: Sort, wanted: Sort) -> bool:
    """Whether a resource counts towards a minimum. A `Brush engine` is an `Engine`; an `Engine boss` is not."""
    is_of_the_kind = f" {found.kind}".endswith(f" {wanted.kind}")
    return is_of_the_kind and wanted.type in ("", found.type)


def is_grouping(resource: Resource) -> bool:
    """Whether it is a strike team or a task force, which is made of resources. A crew is one resource."""
    return resource["fields"].get("formation") in ("strike_team", "task_force")


def kind_of(resource: Resource) -> str:
    """Returns the kind that it is counted under. A strike team of engines is not one engine."""
    fields = resource["fields"]
    if is_grouping(resource):
        return FORMATIONS[fields["formation"]]
    return fields["kind"] if kind_key(fields.get("kind", "")) else kind_name(fields)


def is_ready(resource: Resource) -> bool:
    """Whether it could be sent now, whatever its status: it is on site, not leaving and not reported missing."""
    is_leaving = resource["stage"] in ("checking_out", "released", "home")
    return resource["presence"] == "on_site" and not is_leaving and not missing_report(resource["steps"])


def _is_a_unit(teams: Teams, resource: Resource, racks: Racks) -> bool:
    """Whether it is counted by itself. A rider is part of an engine, and a strike team counts as its engines."""
    if is_grouping(resource):
        has_listed_units = any(not is_one_person(member["fields"]) for member in teams.members(resource))
        return not has_listed_units and (teams.unnamed(resource) > 0 or teams.lacks_head_count(resource))
    parent = teams.parent(resource)
    if parent is None or is_grouping(parent) or not is_one_person(resource["fields"]):
        return True
    own, its = board.placed(teams, resource, racks), board.placed(teams, parent, racks)
    return own.rack != its.rack or own.status != its.status or parent["presence"] != resource["presence"]


def overview_sums(teams: Teams, resource: Resource, racks: Racks) -> dict[tuple[str, ...], int]:
    """Returns what this resource adds to the overview's counts of what is available."""
    if not racks or not is_ready(resource):
        return {}
    place = board.placed(teams, resource, racks)
    is_staged = place.rack in racks and racks[place.rack]["kind"] == "staging"
    if not is_staged or place.status != "available" or not _is_a_unit(teams, resource, racks):
        return {}
    sort = sort_of({**resource["fields"], "kind": kind_of(resource)})
    return {(AVAILABLE, place.rack, *sort): 1}


def levels(operations: Operations, sums: Mapping[tuple[str, ...], int]) -> Iterator[Level]:
    """Yields the level of each minimum of a present staging area. `sums` are the overview's."""
    available = [(key[1], Sort(*key[2:]), number) for key, number in sums.items() if key[0] == AVAILABLE]
    for minimum in operations.get("minimums", []):
        rack = operations["racks"].get(minimum["rack"])
        if not rack or rack["removed"] or rack["kind"] != "staging":
            continue
        found = 0
        for rack_id, sort, number in available:
            if rack_id == minimum["rack"] and meets(sort, sort_of(minimum)):
                found += number
        yield Level(minimum, found)


def with_minimum(minimums: list[Minimum], new: Minimum) -> list[Minimum]:
    """Returns the minimums with this one in place of any for the same area, kind and type. A least of 0 ends it."""
    others = [each for each in minimums if (each["rack"], sort_of(each)) != (new["rack"], sort_of(new))]
    return [*others, new] if new["least"] else others


def minimum_words(minimum: Minimum) -> str:
    """Names what a minimum is of, such as `Engine, Type 1`."""
    typed = minimum["type"]
    if not typed:
        return minimum["kind"]
    return f"{minimum['kind']}, Type {typed}" if typed.isdigit() else f"{minimum['kind']}, {typed}"
