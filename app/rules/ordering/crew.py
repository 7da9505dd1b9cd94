"""An order's crew list, as the point of departure found it. `pwa/src/rules/crew.ts` is its twin."""

from collections.abc import Mapping
from typing import NamedTuple

from app.rules.core.record import Step, last, steps_of
from app.rules.resources.person_names import same_person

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

    It includes those who are to be replaced, and not those whom the county took off after they were verified.
    """
    crew = _listed(steps)
    on_the_list = len(crew)
    for step in steps_of(steps, "member_verified"):
        data = step["data"]
        member = Member(data["member"], data.get("name", ""), verified=step)
        position = _position_in(crew, member, data.get("listed"))
        if position is None:
            crew.append(member)
        else:
            crew[position] = member._replace(details=crew[position].details)
    added = [member for member in crew[on_the_list:] if member.lacks or not _was_removed(member, steps)]
    return [*crew[:on_the_list], *added]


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


def _was_removed(member: Member, steps: list[Step]) -> bool:
    """Whether a list has dropped a member since they were last verified.

    A list drops whom the list before it had, and whom it says that it removes. Its author may know of no others.
    """
    ids = {member.id}
    for step in steps_of(steps, "member_verified"):
        if step["data"]["member"] == member.id and "listed" in step["data"]:
            ids.add(step["data"]["listed"])
    was_listed = is_removed = False
    for step in steps:
        if step is member.verified:
            is_removed = False
        elif step["kind"] == "crew_listed":
            rows = step["data"].get("crew", [])
            is_listed = any(row["id"] in ids or same_person(row["name"], member.name) for row in rows)
            if is_listed:
                is_removed = False
            elif was_listed or member.id in step["data"].get("removed", []):
                is_removed = True
            was_listed = is_listed
    return is_removed


def _position_in(crew: list[Member], verified: Member, listed_id: str | None) -> int | None:
    """Finds where the crew already has a member who has just been verified: by id, or else by name."""
    for position, member in enumerate(crew):
        if member.id in (verified.id, listed_id):
            return position
    # The list may have reached the server only after the leader's phone scanned a tag.
    for position, member in enumerate(crew):
        if not member.verified and same_person(member.name, verified.name):
            return position
    return None
