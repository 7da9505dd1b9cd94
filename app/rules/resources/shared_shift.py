"""What a shift that is recorded for a team means for each member. `pwa/src/rules/shared-shift.ts` is its twin."""

from typing import Any

from app.rules.core import times
from app.rules.core.log_time import just_before
from app.rules.core.record import Resource, Step, Tour, first, steps_of, tours_of
from app.rules.core.times import NEVER
from app.rules.resources import changes
from app.rules.resources.headcount import Teams, is_one_person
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


def _left_together(left: str, parent: Tour) -> bool:
    parent_left = left_at(parent["steps"])
    return parent_left is not None and parent_left <= times.later(left, minutes=1)


def steps_as_worked(teams: Teams, member: Resource, tour: Tour) -> list[Step]:
    """Returns a tour's steps, with each copy of a crew's typed shift ending when this member left that crew.

    The copy may have been made before anyone recorded that they had left.
    """
    left = left_at(tour["steps"])
    moves = changes.moves(tour) if is_one_person(tour["fields"]) else []
    if not (left or moves) or not first(tour["steps"], "shift_worked"):
        return tour["steps"]
    # Each time that it left a crew which stayed on, with that crew.
    partings = [(move["at"], teams.linked(changes.fields_at(tour, just_before(move["at"])))) for move in moves]
    crew = teams.linked(changes.fields_at(tour, left)) if left else None
    if left and crew and not _left_together(left, changes.tour_at(crew, left)):
        partings.append((left, crew))
    steps: list[Step] = []
    for step in tour["steps"]:
        if step["kind"] == "shift_worked":
            data = step["data"]
            ends = [at for at, crew in partings if crew and at > data["start"] and _has_typed(crew, data)]
            steps.append({**step, "data": data | {"end": min([data["end"], *ends])}})
        else:
            steps.append(step)
    return steps


def _has_typed(crew: Resource, shift: dict[str, Any]) -> bool:
    typed = [step["data"] for tour in tours_of(crew) for step in steps_of(tour["steps"], "shift_worked")]
    return any(each["end"] == shift["end"] and each["start"] <= shift["start"] for each in typed)


def left_out(members: list[Resource], ticked: list[Resource]) -> list[str]:
    """Lists the ids of those who did not work a shift. If it is recorded for the team's own line alone, all did."""
    if len(ticked) < 2:
        return []
    chosen = {member["id"] for member in ticked}
    return [member["id"] for member in members if member["id"] not in chosen]
