"""Assignments that are planned and not yet on the board."""

from dataclasses import dataclass, field

from app.rules.core.record import AT_THE_INCIDENT, Resource, Step, name_of
from app.rules.core.search import natural
from app.rules.iap.known import WORKING
from app.rules.resources import board
from app.rules.resources.board import Placement, Racks
from app.rules.resources.headcount import Teams


@dataclass
class Planned:
    resource: Resource
    step: Step
    # Those of its team that were given the same plan.
    members: list[Resource] = field(default_factory=list)

    @property
    def starts(self) -> str:
        return str(self.step["data"]["starts"])


def waiting(teams: Teams) -> list[Planned]:
    """Soonest first."""
    found: list[Planned] = []
    of: dict[str, Planned] = {}
    for resource in (member for root in teams.roots() for member, _ in teams.walk(root)):
        if resource["presence"] in AT_THE_INCIDENT and (step := board.planned(resource["steps"])):
            parent = teams.parent(resource)
            if parent and (team := of.get(parent["id"])) and team.step["data"] == step["data"]:
                team.members.append(resource)
                of[resource["id"]] = team
            else:
                found.append(of.setdefault(resource["id"], Planned(resource, step)))
    return sorted(found, key=lambda each: (each.starts, natural(name_of(each.resource))))


def in_effect(plan: Planned, place: Placement, racks: Racks, now: str) -> Placement:
    """A rest that is over ends with the move. Whatever else is out of service moves, and stays out."""
    rack = plan.step["data"].get("rack", "")
    rack = rack if rack in racks else ""
    if place.status in WORKING or (place.status == "rest" and (place.back_at or "") <= now):
        return Placement(rack, board.status_at(racks.get(rack)))
    return Placement(rack, place.status, place.back_at)
