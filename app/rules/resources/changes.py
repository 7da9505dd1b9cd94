"""What a tour's head count, team and vehicle were before they changed. `pwa/src/rules/changes.ts` is its twin.

A tour's fields hold the present. A change keeps what it replaced, so it leaves the past alone. A correction of the
head count keeps nothing, so it reaches back to the last change.
"""

from app.rules.core import times
from app.rules.core.entry import ONE_SAVE_SECONDS
from app.rules.core.record import FieldChange, Resource, Step, Tour, first, tours_of
from app.rules.core.resource_fields import LINKS, ResourceFields, as_fields, untyped
from app.rules.core.times import NEVER
from app.rules.resources.presence import DEPARTURES, happened, is_sighting

# A member who passes the gate this close to its team has traveled with it.
TOGETHER_HOURS = 2


def note_head_count(tour: Tour, step: Step) -> bool:
    """Notes a `crew_changed` step. Returns whether its number is the present one, as it is unless it is dated back."""
    at, people = happened(step), step["data"]["personnel"]
    changes = tour.setdefault("changes", [])
    change: FieldChange = {"name": "personnel", "at": at, "was": tour["fields"].get("personnel")}
    later = head_counts_after(tour, at)
    if later:
        change["was"], later[0]["was"] = later[0]["was"], people
    if change["was"] is None:
        change["had"] = step["data"].get("people_before", people)
    if "counted" in step["data"]:
        change["counted"] = step["data"]["counted"]
    changes.insert(changes.index(later[0]) if later else len(changes), change)
    return not later


def note_second_count(tour: Tour, before: ResourceFields, at: str) -> None:
    """Notes a check-in that gives another head count than the tour had. It says nothing of the time before it."""
    was = before.get("personnel")
    if was is None or was == tour["fields"].get("personnel") or at <= max(came_at(tour), recounted_at(tour)):
        return
    tour.setdefault("changes", []).append({"name": "personnel", "at": at, "was": was, "disputed": True})


def settle_disputes(tour: Tour) -> None:
    """Lets a corrected head count reach back past the check-ins that disagreed about it."""
    for change in reversed(head_counts_after(tour, "")):
        if not change.get("disputed"):
            # The corrected number is of whoever is with it.
            change.pop("counted", None)
            return
        tour["changes"].remove(change)


def note_moves(tour: Tour, before: ResourceFields, at: str) -> None:
    """Notes each link that is not as it was `before` an entry. One that dates from the arrival was always so."""
    moved = [link for link in LINKS if tour["fields"].get(link) != before.get(link)]
    if not moved or at <= came_at(tour):
        return
    # A move that is dated back goes no further than the move before it.
    at = max([at, *(move["at"] for move in moves(tour))])
    for link in moved:
        tour.setdefault("changes", []).append({"name": link, "at": at, "was": before.get(link)})


def came_at(tour: Tour) -> str:
    """Returns when the resource was first seen in this tour, or `NEVER`."""
    seen = [happened(step) for step in tour["steps"] if is_sighting(step)]
    return min([*seen, tour["fields"].get("checked_in_at", NEVER)])


def moves(tour: Tour) -> list[FieldChange]:
    """Lists the changes of its team or vehicle, oldest first."""
    return [change for change in tour.get("changes", []) if change["name"] != "personnel"]


def head_counts_after(tour: Tour, at: str) -> list[FieldChange]:
    """Lists the changes of its head count after that time, oldest first."""
    return [change for change in tour.get("changes", []) if change["name"] == "personnel" and change["at"] > at]


def recounted_at(tour: Tour) -> str:
    """Returns when its head count last changed; empty if it never has."""
    if "changes" not in tour:
        return ""
    return max((change["at"] for change in head_counts_after(tour, "")), default="")


def counted(tour: Tour) -> list[str] | None:
    """Lists the ids of the members whom its head count includes; None if its last change did not say."""
    recounts = head_counts_after(tour, "") if "changes" in tour else []
    return recounts[-1].get("counted") if recounts else None


def without_stale_copies(steps: list[Step]) -> list[Step]:
    """Leaves out what was recorded for a crew after this member was relieved, by someone who had not heard of that."""
    left = first(steps, *DEPARTURES)
    if left is None or not left["data"].get("relieved"):
        return steps
    return [step for step in steps if not (step["data"].get("with_team") and happened(step) > happened(left))]


def linked_since(tour: Tour) -> str:
    """Returns since when it has had its present team and vehicle, or `NEVER` if it has not come."""
    return max([came_at(tour), *(move["at"] for move in moves(tour))])


def is_relief(joined: str, parent: Tour) -> bool:
    """Whether one who joined at that time did so with a change of that one's crew, or after one."""
    changed = [change for change in head_counts_after(parent, "") if not change.get("disputed")]
    return bool(changed) and changed[0]["at"] <= times.later(joined, seconds=ONE_SAVE_SECONDS)


def fields_at(tour: Tour, at: str) -> ResourceFields:
    """Returns the tour's fields as they were at that time."""
    fields = dict(untyped(tour["fields"]))
    for change in reversed(tour.get("changes", [])):
        if change["at"] <= at:
            continue
        if change["was"] is None:
            fields.pop(change["name"], None)
        else:
            fields[change["name"]] = change["was"]
    return as_fields(fields)


def tour_at(resource: Resource, at: str) -> Tour:
    """Returns the latest tour that had begun by that time, or else the first."""
    tours = tours_of(resource)
    for tour in tours[:0:-1]:
        if min(came_at(tour), tour["steps"][0]["at"]) <= at:
            return tour
    return tours[0]


def ever_linked_to(resource: Resource) -> set[str]:
    """Returns the ids of every team and vehicle that it has been in, even by a check-in that is now void."""
    linked = set()
    for tour in tours_of(resource):
        linked |= {tour["fields"].get(link) for link in LINKS}
        linked |= {move["was"] for move in moves(tour)}
    for source in resource.get("sources", []):
        linked |= {source["data"].get(link) for link in LINKS}
    return {each for each in linked if each}
