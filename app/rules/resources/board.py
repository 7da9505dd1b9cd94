"""Where each resource's T-card stands. `pwa/src/rules/board.ts` is its twin."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from app.rules.core import times
from app.rules.core.record import AT_THE_INCIDENT, Resource, Step, last
from app.rules.core.search import plain
from app.rules.resources.headcount import Teams

Racks = dict[str, dict[str, Any]]


@dataclass(frozen=True)
class Placement:
    # A rack's id; empty for one that is in none.
    rack: str
    status: str
    back_at: str | None = None


def placement(fields: dict[str, Any], steps: list[Step], racks: Racks) -> Placement:
    """The latest change; before any, the rack named at check-in as its assignment or its location."""
    standing = {rack_id: rack for rack_id, rack in racks.items() if not rack["removed"]}
    if change := last(steps, "status_changed"):
        rack = change["data"].get("rack", "")
        return Placement(rack if rack in standing else "", change["data"]["status"], change["data"].get("back_at"))
    named = {plain(name): rack_id for rack_id, rack in standing.items() for name in rack.get("former_names", [])}
    named |= {plain(rack["name"]): rack_id for rack_id, rack in standing.items()}
    named.pop("", None)
    rack = next(
        (named[key] for name in ("assignment", "location") if (key := plain(fields.get(name, ""))) in named), ""
    )
    return Placement(rack, status_at(racks.get(rack)))


def rack_data(racks: Racks, rack: str) -> dict[str, Any]:
    """How an entry names a rack. It keeps the name too, so that its history reads the same after a renaming."""
    return {"rack": rack, "rack_name": racks[rack]["name"]} if rack in racks else {}


def status_at(rack: dict[str, Any] | None) -> str:
    return "assigned" if rack and rack["kind"] != "staging" else "available"


def placed(teams: Teams, resource: Resource, racks: Racks, until: str = times.NEVER) -> Placement:
    """A member that has not been moved on its own stands with its team."""
    steps = [step for step in resource["steps"] if step["at"] <= until]
    parent = teams.parent(resource)
    was_there = parent and parent["presence"] != "expected" and parent["fields"].get("checked_in_at", "") <= until
    if parent and was_there and not last(steps, "status_changed"):
        return placed(teams, parent, racks, until)
    return placement(resource["fields"], steps, racks)


def planned(steps: list[Step]) -> Step | None:
    """A plan changes nothing on the board. It shows on the card until the card is next moved."""
    latest = last(steps, "assignment_planned", "status_changed")
    return latest if latest and latest["kind"] == "assignment_planned" else None


def cards(teams: Teams, racks: Racks) -> Iterator[tuple[Resource, Placement, list[Resource]]]:
    """A card for each team or single resource, with the members that stand as it does. The rest get their own."""
    present = {r["id"]: placed(teams, r, racks) for r in teams.by_id.values() if r["presence"] in AT_THE_INCIDENT}

    def with_it(resource: Resource) -> Iterator[Resource]:
        for member in teams.members(resource):
            if present.get(member["id"]) == present[resource["id"]]:
                yield member
                yield from with_it(member)

    for subject, place in present.items():
        parent = teams.parent(teams.by_id[subject])
        resource = teams.by_id[subject]
        emptied = (
            resource["fields"].get("formation")
            and not teams.strength(resource)
            and not teams.lacks_head_count(resource)
            and not teams.members(resource)
        )
        if not emptied and (not parent or present.get(parent["id"]) != place):
            yield resource, place, list(with_it(resource))
