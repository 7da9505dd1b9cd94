"""Every roll call as rows of a list: one for each line that was due to answer."""

from datetime import datetime
from typing import Any

from app.rules.core import times
from app.rules.core.record import Operations, Resource, Step, first, name_of
from app.rules.resources.found import Absence, absences_of
from app.rules.resources.headcount import Teams
from app.rules.roll_call import tally
from app.rules.roll_call.due import Change, everyone_missing
from app.rules.roll_call.past_calls import Answers, Silence, calls_and_silences

STATUS_LABELS = {
    "missing": "Missing",
    "short": "Short",
    "recount": "Count again",
    "silent": "No answer",
    "accounted": "Accounted for",
}
_HEADERS = (
    *("Roll call", "Of", "Resource", "Result", "People expected", "People counted", "Counted but not on the list"),
    *("Answered", "By", "Change to the list", "Time zone"),
    *("Reported missing", "Reported missing by", "Found", "Found by"),
)


def rows(
    zone: str, resources: list[Resource], operations: Operations, now: str
) -> list[list[str | int | datetime | None]]:
    """Returns the headings, then the rows of every roll call, oldest first, then silences and the still missing."""
    calls, silences = calls_and_silences(operations, resources, now)
    answers = [Answers(resource) for resource in resources]
    found: list[list[Any]] = [list(_HEADERS)]
    absences = {each["id"]: absences_of(each) for each in resources if not first(each["steps"], "merged")}
    # The ids of the reports that a call's row tells of.
    told = set()
    for call in calls:
        result = tally.take(Teams(each.for_call(call) for each in answers), call, operations["racks"])
        call_cells = [times.wall_clock(call.started, zone), call.rack_name or "Everyone"]
        changes = {subject: _change_words(change) for subject, change in result.changes.items()}
        for line in result.lines:
            subject = line.resource["id"]
            during = [each for each in absences.get(subject, []) if each.overlaps(call.started, call.end)]
            cells = [*call_cells, *_line_cells(line, zone), changes.pop(subject, None), zone]
            if during:
                cells += _absence_cells(during[-1], zone)
                told.add(during[-1].report["id"])
            found.append(cells)
        # A change to a resource that has no line gets a row of its own.
        for subject, words in changes.items():
            name = name_of(result.changes[subject].resource)
            found.append([*call_cells, name, "List changed", None, None, None, None, None, words, zone])
    found += [_silence_cells(silence, zone) for silence in silences]
    # A report needs no call, and may be later than them all.
    for resource in resources:
        for absence in absences.get(resource["id"], []):
            if absence.finding and absence.report["id"] not in told:
                found.append(_own_row(resource, "Reported missing, then found", absence.finding, absence, zone))
    for resource, report in everyone_missing(resources):
        standing = [each for each in absences[resource["id"]] if not each.finding] or [Absence(report, None)]
        found.append(_own_row(resource, "Still reported missing", report, standing[0], zone))
    return [row + [None] * (len(_HEADERS) - len(row)) for row in found]


def _own_row(resource: Resource, result: str, answer: Step, absence: Absence, zone: str) -> list[Any]:
    """Returns the row of a report of missing that belongs to no call."""
    answered = [times.wall_clock(answer["at"], zone), answer["by"]]
    cells = [None, None, name_of(resource), result, None, None, None, *answered, None, zone]
    return cells + _absence_cells(absence, zone)


def _absence_cells(absence: Absence, zone: str) -> list[Any]:
    """Returns the cells from "Reported missing" on."""
    cells: list[Any] = []
    for step in (absence.report, absence.finding):
        if step:
            cells += [times.wall_clock(step["at"], zone), step["by"]]
    return cells


def _silence_cells(silence: Silence, zone: str) -> list[Any]:
    timer, earliest, last = silence
    words = f"No answer to {last - earliest + 1:,} timed calls, the last at {times.show(timer.start(last), zone)}"
    call_cells = [times.wall_clock(timer.start(earliest), zone), timer.rack_name or "Everyone"]
    return [*call_cells, "All who were due", words, None, None, None, None, None, None, zone]


def _line_cells(line: tally.RollCallLine, zone: str) -> list[Any]:
    """Returns the cells from "Resource" to "By"."""
    counted = answered_at = answered_by = None
    if line.answer:
        answered_at = times.wall_clock(line.answer["at"], zone)
        answered_by = line.answer["by"]
        # A member that its team's count accounts for has no count of its own.
        if line.answer in line.resource["steps"]:
            counted = line.answer["data"].get("people")
    result = STATUS_LABELS[line.status]
    return [name_of(line.resource), result, line.expected, counted, line.extra or None, answered_at, answered_by]


def _change_words(change: Change) -> str:
    sentences = list(change.words)
    if change.confirmed and not change.pending:
        sentences.append(f"Confirmed by {change.confirmed['by']}: {change.confirmed['data']['reason']}")
    return ". ".join(sentences)
