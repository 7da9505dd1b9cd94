"""ICS 214: what is already known of a resource's time here, with what its people have added."""

from dataclasses import dataclass

from app.rules.kinds import KINDS
from app.rules.operations_kinds import STATUSES
from app.rules.record import Step, Tour

# The steps that are worth a line. The phone shows the same.
LOGGED = (
    *("checked_in", "status_changed", "shift_started", "shift_ended", "went_off_site", "back_on_site"),
    *("accounted_for", "activity_noted", "released", "checked_out"),
)


@dataclass(frozen=True)
class Activity:
    at: str
    words: str


def activities(tour: Tour) -> list[Activity]:
    steps = [step for step in tour["steps"] if step["kind"] in LOGGED]
    arrivals = [step for step in steps if step["kind"] == "checked_in"]
    return sorted((_activity(step, tour) for step in steps if step not in arrivals[1:]), key=lambda each: each.at)


def _activity(step: Step, tour: Tour) -> Activity:
    data, fields = step["data"], tour["fields"]
    if step["kind"] == "checked_in":
        return Activity(
            fields.get("checked_in_at", step["at"]), ": ".join(filter(None, ["Checked in", fields.get("location")]))
        )
    if step["kind"] == "status_changed":
        return Activity(step["at"], ", ".join(filter(None, [STATUSES[data["status"]], data.get("rack_name")])))
    return Activity(data.get("happened_at", step["at"]), data.get("activity") or KINDS[step["kind"]].label)
