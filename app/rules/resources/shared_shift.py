"""What a shift that is recorded for a team means for each member. `pwa/src/rules/shared-shift.ts` is its twin."""

from app.rules.core import times
from app.rules.core.record import Resource
from app.rules.core.times import NEVER
from app.rules.resources import changes
from app.rules.resources.headcount import Teams
from app.rules.resources.presence import left_at


def part_of(teams: Teams, top: Resource, member: Resource, start: str, end: str) -> tuple[str, str] | None:
    """Returns the part of a typed shift for which the member was with the team; None if it was there for none."""
    while member is not top and (parent := teams.parent(member)):
        joined = changes.linked_since(member)
        if joined != NEVER and not _was_in_from_the_start(joined, parent):
            start = max(start, joined)
        left = left_at(member["steps"])
        if left and member["presence"] == "gone" and not _left_together(left, parent):
            end = min(end, left)
        member = parent
    return (start, end) if start < end else None


def _was_in_from_the_start(joined: str, parent: Resource) -> bool:
    came = changes.came_at(parent)
    if came == NEVER:
        return True
    return joined <= times.later(came, hours=changes.TOGETHER_HOURS) and not changes.is_relief(joined, parent)


def _left_together(left: str, parent: Resource) -> bool:
    parent_left = left_at(parent["steps"])
    return parent_left is not None and parent_left <= times.later(left, minutes=1)


def left_out(members: list[Resource], ticked: list[Resource]) -> list[str]:
    """Lists the ids of those who did not work a shift. If it is recorded for the team's own line alone, all did."""
    if len(ticked) < 2:
        return []
    chosen = {member["id"] for member in ticked}
    return [member["id"] for member in members if member["id"] not in chosen]
