"""ICS 214: what is already known of a resource's time here, with what its people have added.

`pwa/src/rules/activity-log.ts` is its twin.
"""

from dataclasses import dataclass

from app.rules.core.record import Step, Tour, steps_of
from app.rules.engine.kinds import KINDS
from app.rules.resources.kinds import STATUSES
from app.rules.resources.presence import happened, presence_spans
from app.rules.resources.progress import missing_report

# The steps that are worth a line. The phone shows the same.
LOGGED = (
    *("checked_in", "status_changed", "shift_started", "shift_ended", "went_off_site", "back_on_site"),
    *("accounted_for", "activity_noted", "released", "checked_out", "shift_worked", "crew_changed"),
)


@dataclass(frozen=True)
class Activity:
    at: str
    words: str


def activities(tour: Tour) -> list[Activity]:
    """Lists the lines of a tour's ICS 214, oldest first. Only its first check-in gets a line."""
    steps = [step for step in tour["steps"] if step["kind"] in LOGGED]
    arrivals = [step for step in steps if step["kind"] == "checked_in"]
    logged: list[Activity] = []
    for step in steps:
        if step["kind"] == "shift_worked":
            # Two lines, since a shift may run into the next operational period.
            logged.append(Activity(step["data"]["start"], "Shift started (typed in)"))
            logged.append(Activity(step["data"]["end"], "Shift ended (typed in)"))
        elif step not in arrivals[1:]:
            logged.append(_activity(step, tour))
    return sorted([*logged, *_scans_in(tour, logged)], key=lambda each: each.at)


def _scans_in(tour: Tour, logged: list[Activity]) -> list[Activity]:
    """Lists each repeated scan that brought it on site. Any other is not worth a line."""
    scans = {happened(step) for step in steps_of(tour["steps"], "seen", "checked_in")}
    scans -= {activity.at for activity in logged}
    found = []
    for number, span in enumerate(presence_spans([tour])):
        if span.presence == "on_site" and span.start in scans:
            found.append(Activity(span.start, KINDS["back_on_site"].label if number else "Seen on site"))
    return found


def _activity(step: Step, tour: Tour) -> Activity:
    data, fields = step["data"], tour["fields"]
    if step["kind"] == "checked_in":
        words = "Checked in"
        if fields.get("location"):
            words += f": {fields['location']}"
        return Activity(fields.get("checked_in_at", step["at"]), words)
    if step["kind"] == "status_changed":
        words = STATUSES[data["status"]]
        if data.get("rack_name"):
            words += f", {data['rack_name']}"
        return Activity(step["at"], words)
    if step["kind"] == "crew_changed":
        people = "person" if data["personnel"] == 1 else "people"
        return Activity(happened(step), f"Crew changed: now {data['personnel']} {people}")
    if step["kind"] == "accounted_for":
        return Activity(step["at"], _answer_words(step, tour["steps"]))
    if step["kind"] == "activity_noted":
        return Activity(data.get("happened_at", step["at"]), data["activity"])
    return Activity(happened(step), KINDS[step["kind"]].label)


def _answer_words(answer: Step, steps: list[Step]) -> str:
    """Only the answer that ends a report of missing is "Found". One from a phone that had not heard of it is not."""
    if answer["data"].get("missing"):
        return "Reported missing"
    before = steps[: steps.index(answer)]
    if missing_report(before) and not missing_report([*before, answer]):
        return "Found"
    return KINDS["accounted_for"].label
