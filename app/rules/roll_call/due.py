"""Who is due in a roll call: the list as it stood when the call began, with whatever has been added since.

Nothing comes off it unless a caller confirms that the list was wrong.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from app.rules.core.record import Listing, Resource, Step, first, last, steps_of, tours_of
from app.rules.core.resource_fields import as_fields
from app.rules.resources.headcount import Teams
from app.rules.resources.presence import happened, presence_now, presence_spans
from app.rules.resources.progress import DEPARTURES, missing_report
from app.rules.resources.resource_kinds import class_of
from app.rules.roll_call.differences import differences, is_listed, parent_id
from app.rules.roll_call.packing import unpacked
from app.rules.roll_call.schedule import Call
from app.rules.roll_call.snapshots import DECIDING, PLACING, listing


@dataclass(frozen=True)
class Change:
    """How one resource's place on the list has changed since a call began."""

    resource: Resource
    at: str
    words: list[str]
    # The call still goes by the earlier list.
    pending: bool
    # The list no longer has it in its team, or on scene.
    left_team: bool
    # The team or vehicle that it was moved to.
    joined: str | None
    confirmed: Step | None


def due(teams: Teams, call: Call) -> tuple[Teams, dict[str, Change]]:
    """Returns the list that the call goes by, and each change to the real list since it began, by resource id."""
    resources = []
    changes = {}
    all_unchanged = True
    for resource in teams.every.values():
        as_due, change = _as_due(resource, call)
        resources.append(as_due)
        if as_due is not resource:
            all_unchanged = False
        if change:
            changes[resource["id"]] = change
    if all_unchanged:
        return teams, changes
    return Teams(resources), changes


def counts_void_before(teams: Teams, call: Call, changes: dict[str, Change]) -> dict[str, str]:
    """Returns the time before which a resource's head counts no longer hold, by its id.

    A confirmed change voids the earlier counts of that resource, and of all that it has been in during the call.
    """
    void_before: dict[str, str] = {}
    waiting = [(subject, change.confirmed["at"]) for subject, change in changes.items() if change.confirmed]
    while waiting:
        subject, at = waiting.pop()
        resource = teams.every.get(subject)
        if resource is None or void_before.get(subject, "") >= at:
            continue
        void_before[subject] = at
        for state in [listing(resource), *_replaced_since_the_start(resource, call)]:
            parent = parent_id(state)
            if parent:
                waiting.append((parent, at))
    return void_before


def reported_missing(resource: Resource) -> Step | None:
    """Returns the report that this resource is missing, unless it has been found since."""
    return missing_report(resource["steps"])


def everyone_missing(resources: Iterable[Resource]) -> Iterator[tuple[Resource, Step]]:
    """Yields each resource that is reported missing, with its report.

    Striking a check-in finds nobody, so those that are struck count too.
    """
    for resource in resources:
        report = reported_missing(resource)
        if report and not first(resource["steps"], "merged"):
            yield resource, report


def _as_due(resource: Resource, call: Call) -> tuple[Resource, Change | None]:
    """Returns the resource as the call counts it, and how its listing has changed during the call."""
    replaced = _replaced_since_the_start(resource, call)
    if not replaced:
        return _adjusted(resource, call), None
    latest = _listing_at_the_end(resource, replaced, call)
    states = [state for state in replaced if state["until"] < call.end]
    states.append(latest)

    # A caller's confirmation frees the call from the listings before it.
    confirmed = _confirmation(resource, call)
    binding = states
    if confirmed:
        binding = [state for state in states if state["until"] > confirmed["at"]]
    kept = _widest(binding, call)
    as_due = _adjusted(_rebuilt(resource, kept, call), call)

    pending = differences(kept, latest, call)
    words = pending or differences(_first_listed(states, call), latest, call)
    if not words and not confirmed:
        return as_due, None
    moved = parent_id(kept) != parent_id(latest)
    return as_due, Change(
        resource=as_due,
        at=binding[0]["until"],
        words=words,
        pending=bool(pending),
        left_team=moved or not is_listed(latest, call) or bool(latest["fields"].get("remote")),
        joined=parent_id(latest) if moved else None,
        confirmed=confirmed,
    )


def _replaced_since_the_start(resource: Resource, call: Call) -> list[Listing]:
    """Lists its earlier listings that were replaced after the call began, oldest first."""
    earlier = resource.get("earlier")
    if not earlier or earlier[-1]["until"] <= call.started:
        return []
    return [state for state in unpacked(earlier) if state["until"] > call.started]


def _listing_at_the_end(resource: Resource, replaced: list[Listing], call: Call) -> Listing:
    """Returns its listing when the call ended, or its present one if the call is open."""
    for state in replaced:
        if state["until"] >= call.end:
            return state
    return listing(resource)


def _confirmation(resource: Resource, call: Call) -> Step | None:
    """Returns the latest step of this call in which a caller confirmed that the list was wrong."""
    during_the_call: list[Step] = []
    for tour in tours_of(resource):
        during_the_call += [step for step in tour["steps"] if call.started <= step["at"] < call.end]
    return last(during_the_call, "list_confirmed")


def _first_listed(states: list[Listing], call: Call) -> Listing:
    """Returns the first listing that has it on the call's list, or the last listing if none has."""
    for state in states:
        if is_listed(state, call):
            return state
    return states[-1]


def _widest(states: list[Listing], call: Call) -> Listing:
    """Returns the first listing that has it on the list, with the most people and earliest check-in of any."""
    listed = [state for state in states if is_listed(state, call)]
    if not listed:
        return states[-1]
    with_people = [state for state in listed if class_of(state["fields"]) != "equipment"]
    base = with_people[0] if with_people else listed[0]
    versions = [state["fields"] for state in listed if state["tour"] == base["tour"]]
    fields = base["fields"].copy()
    head_counts = [version["personnel"] for version in versions if "personnel" in version]
    if head_counts:
        fields["personnel"] = max(head_counts)
    check_in_times = [version["checked_in_at"] for version in versions if "checked_in_at" in version]
    if check_in_times:
        fields["checked_in_at"] = min(check_in_times)
    if not all(version.get("remote") for version in versions):
        fields.pop("remote", None)
    return {**base, "fields": fields}


def _rebuilt(resource: Resource, state: Listing, call: Call) -> Resource:
    """Returns the resource as that listing had it, with the answers and the check-out that it has now."""
    tours = tours_of(resource)
    position = min(state["tour"], len(tours) - 1)
    tour = tours[position]
    steps = [step for step in state["steps"] if step["kind"] in PLACING and not _left_since(step, call)]
    steps += [step for step in tour["steps"] if step["kind"] not in PLACING or _left_since(step, call)]
    for later_tour in tours[position + 1 :]:
        steps += steps_of(later_tour["steps"], "accounted_for")
    others = {name: value for name, value in tour["fields"].items() if name not in DECIDING}
    rebuilt: Resource = {
        **resource,
        "stage": state["stage"],
        "fields": as_fields(others) | state["fields"],
        "steps": sorted(steps, key=lambda step: step["at"]),
        "changes": state.get("changes", []),
        "past_tours": tours[: state["tour"]],
    }
    rebuilt["presence"] = presence_now(presence_spans(tours_of(rebuilt)))
    return rebuilt


def _adjusted(resource: Resource, call: Call) -> Resource:
    """Puts a struck resource back on the list if it is missing, and takes a late or remote arrival out of its team."""
    if resource["stage"] == "struck":
        # Striking a check-in finds nobody.
        if reported_missing(resource) and not first(resource["steps"], "merged"):
            return {**resource, "stage": "expected", "presence": "expected"}
        return resource
    fields = resource["fields"]
    arrival = first(resource["steps"], "checked_in")
    came_after_the_end = fields.get("checked_in_at", "") >= call.end
    if arrival and arrival["at"] > call.started and (came_after_the_end or fields.get("remote")):
        # Not being called itself, it must not take a place in its team's number.
        unlinked = {name: value for name, value in fields.items() if name not in ("team", "aboard")}
        return {**resource, "fields": as_fields(unlinked)}
    return resource


def _left_since(step: Step, call: Call) -> bool:
    """Whether the step is a departure that happened after the call began."""
    return step["kind"] in DEPARTURES and happened(step) > call.started
