"""Every roll call as rows of a list: one for each line that was due to answer."""

from datetime import datetime
from typing import Any

from app.rules.core import times
from app.rules.core.record import Operations, Resource, name_of
from app.rules.resources.headcount import Teams
from app.rules.roll_call import tally
from app.rules.roll_call.due import Change

STANDINGS = {
    "missing": "Missing",
    "short": "Short",
    "recount": "Count again",
    "silent": "No answer",
    "accounted": "Accounted for",
}
_HEADERS = (
    *("Roll call", "Of", "Resource", "Result", "People expected", "People counted", "Counted but not on the list"),
    *("Answered", "By", "Change to the list", "Time zone"),
)


def rows(
    zone: str, resources: list[Resource], operations: Operations, now: str
) -> list[list[str | int | datetime | None]]:
    teams = Teams(resources)
    found: list[list[Any]] = []
    for call in reversed(tally.calls(operations, now, every=True)):
        result = tally.take(teams, call, operations["racks"])
        which = [times.wall_clock(call.started, zone), call.rack_name or "Everyone"]
        changes = {subject: _words(change) for subject, change in result.changes.items()}
        for line in result.lines:
            own = line.answer["data"] if line.answer and line.answer in line.resource["steps"] else {}
            counts = [line.expected, own.get("people"), line.extra or None]
            answered = [times.wall_clock(line.answer["at"], zone), line.answer["by"]] if line.answer else [None, None]
            who = [name_of(line.resource), STANDINGS[line.standing]]
            found.append([*which, *who, *counts, *answered, changes.pop(line.resource["id"], None), zone])
        for subject, words in changes.items():
            found.append([*which, name_of(result.changes[subject].resource), "List changed", *[None] * 5, words, zone])
    return [list(_HEADERS), *found]


def _words(change: Change) -> str:
    step = None if change.pending else change.confirmed
    return ". ".join([*change.words, *([f"Confirmed by {step['by']}: {step['data']['reason']}"] if step else [])])
