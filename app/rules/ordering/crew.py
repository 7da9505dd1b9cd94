"""An order's crew list, as the point of departure found it. `pwa/src/rules/crew.ts` is its twin."""

from collections.abc import Mapping
from typing import NamedTuple

from app.rules.core.record import Step, last, steps_of
from app.rules.core.search import plain

_DETAILS = ("kind", "aboard")


class Member(NamedTuple):
    id: str
    name: str
    vehicle: bool = False
    verified: Step | None = None
    # What its check-in takes from the list: a vehicle's `kind`, or the vehicle that a person is `aboard`.
    details: Mapping[str, str] = {}

    @property
    def lacks(self) -> list[str]:
        """Lists what they were found to lack at the point of departure."""
        return list(self.verified["data"].get("lacks", [])) if self.verified else []


def members(steps: list[Step]) -> list[Member]:
    """Returns the crew in the order of its list, then those whom the point of departure added.

    It includes those who are to be replaced.
    """
    crew = _listed(steps)
    for step in steps_of(steps, "member_verified"):
        data = step["data"]
        member = Member(data["member"], data.get("name", ""), verified=step)
        position = _position_in(crew, member, data.get("listed"))
        if position is None:
            crew.append(member)
        else:
            crew[position] = member._replace(details=crew[position].details)
    return crew


def coming(steps: list[Step]) -> list[Member]:
    """Returns the crew without those who lack something, and are thus to be replaced."""
    return [member for member in members(steps) if not member.lacks]


def _listed(steps: list[Step]) -> list[Member]:
    """Returns the members on the latest crew list."""
    listing = last(steps, "crew_listed")
    if not listing:
        return []
    crew = []
    for row in listing["data"].get("crew", []):
        details = {name: row[name] for name in _DETAILS if name in row}
        crew.append(Member(row["id"], row["name"], row.get("vehicle", False), details=details))
    return crew


def _position_in(crew: list[Member], verified: Member, listed_id: str | None) -> int | None:
    """Finds where the crew already has a member who has just been verified: by id, or else by name."""
    for position, member in enumerate(crew):
        if member.id in (verified.id, listed_id):
            return position
    # The list may have reached the server only after the leader's phone scanned a tag.
    for position, member in enumerate(crew):
        if not member.verified and plain(member.name) == plain(verified.name):
            return position
    return None
