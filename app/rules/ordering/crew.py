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
        return list(self.verified["data"].get("lacks", [])) if self.verified else []


def members(steps: list[Step]) -> list[Member]:
    """In the order of the list, then those whom the point of departure added. With those to be replaced."""
    listing = last(steps, "crew_listed")
    found = [
        Member(row["id"], row["name"], row.get("vehicle", False), details={n: row[n] for n in _DETAILS if n in row})
        for row in (listing["data"].get("crew", []) if listing else [])
    ]
    for step in steps_of(steps, "member_verified"):
        data = step["data"]
        member = Member(data["member"], data.get("name", ""), verified=step)
        same = [n for n, each in enumerate(found) if each.id in (member.id, data.get("listed"))]
        # The list may have reached the server only after the leader's phone scanned a tag.
        same += [n for n, each in enumerate(found) if not each.verified and plain(each.name) == plain(member.name)]
        if same:
            found[same[0]] = member._replace(details=found[same[0]].details)
        else:
            found.append(member)
    return found


def coming(steps: list[Step]) -> list[Member]:
    return [member for member in members(steps) if not member.lacks]
