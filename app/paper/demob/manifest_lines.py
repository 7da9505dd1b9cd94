"""Who is on a manifest, and what each line adds to its totals."""

from dataclasses import dataclass, field

from app.rules.core.record import GONE, Resource
from app.rules.demob.teamwork import convoy
from app.rules.resources.headcount import Teams, is_one_person


@dataclass(frozen=True)
class ManifestLine:
    resource: Resource
    # How far it is indented under the team or vehicle above it.
    depth: int
    is_person: bool
    # The people and the pounds that no other line stands for. These add up to the totals.
    people: int
    weight: int
    # Whether its people's weight is known, on this line or on one above it.
    weighed: bool
    members: list["ManifestLine"] = field(default_factory=list)


def lines_of(teams: Teams, top: Resource) -> list[ManifestLine]:
    """The first is the top's, and leads to all the others."""
    lines = {top["id"]: _line(teams, top, None)}
    for resource in convoy(teams, top):
        parent = teams.parent(resource)
        if parent and resource is not top and _whereabouts(resource) == _whereabouts(top):
            above = lines.get(parent["id"], lines[top["id"]])
            lines[resource["id"]] = _line(teams, resource, above)
            above.members.append(lines[resource["id"]])
    return list(lines.values())


def _whereabouts(resource: Resource) -> tuple[bool, bool]:
    """A member that has not come, that went earlier or that stayed behind does not travel with the rest."""
    return resource["presence"] == "expected", resource["stage"] in GONE


def _line(teams: Teams, resource: Resource, above: ManifestLine | None) -> ManifestLine:
    fields = resource["fields"]
    weighed = "weight" in fields or bool(above and above.weighed and _covers(above.resource, resource))
    depth = above.depth + 1 if above else 0
    return ManifestLine(
        resource, depth, is_one_person(fields), teams.unnamed(resource), _own_weight(teams, resource), weighed
    )


def _covers(resource: Resource, member: Resource) -> bool:
    """As in the head count, a team's weight takes in its members', and a vehicle's its riders'."""
    if is_one_person(resource["fields"]):
        return False
    return bool(resource["fields"].get("formation")) or is_one_person(member["fields"])


def _own_weight(teams: Teams, resource: Resource) -> int:
    covered = (member for member in teams.members(resource) if _covers(resource, member))
    return max(0, int(resource["fields"].get("weight", 0)) - sum(_whole_weight(teams, member) for member in covered))


def _whole_weight(teams: Teams, resource: Resource) -> int:
    return _own_weight(teams, resource) + sum(_whole_weight(teams, member) for member in teams.members(resource))
