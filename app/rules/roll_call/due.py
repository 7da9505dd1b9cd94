"""Who is due in a roll call: the list as it stood when the call began, with whatever has been added since.

Nothing comes off it unless a caller confirms that the list was wrong.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from app.rules.core.record import Listing, Resource, Step, first, last, steps_of, tours_of
from app.rules.resources.headcount import Teams
from app.rules.resources.progress import DEPARTURES, missing_report
from app.rules.resources.resource_kinds import class_of
from app.rules.resources.timeline import happened, presence_at, presence_now, timeline
from app.rules.roll_call.schedule import Call
from app.rules.roll_call.snapshots import DECIDING, PLACING, listing

_TAKEN_OFF = {"gone": "Recorded as gone before the call", "off_site": "Recorded as off site before the call"}


@dataclass(frozen=True)
class Change:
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
    """The list that the call goes by, and how the real one has changed since it began."""
    found = [_as_due(resource, call) for resource in teams.every.values()]
    same = all(resource is teams.every[resource["id"]] for resource, _ in found)
    changes = {resource["id"]: change for resource, change in found if change}
    return teams if same else Teams(resource for resource, _ in found), changes


def counts_void_before(teams: Teams, call: Call, changes: dict[str, Change]) -> dict[str, str]:
    """A confirmed change voids the earlier counts of that resource, and of all that it has been in during the call."""
    void: dict[str, str] = {}
    waiting = [(subject, change.confirmed["at"]) for subject, change in changes.items() if change.confirmed]
    while waiting:
        subject, at = waiting.pop()
        if (resource := teams.every.get(subject)) and void.get(subject, "") < at:
            void[subject] = at
            states = [
                listing(resource),
                *(each for each in resource.get("earlier", []) if each["until"] > call.started),
            ]
            waiting += [(_link(state), at) for state in states]
    return void


def reported_missing(resource: Resource) -> Step | None:
    return missing_report(resource["steps"])


def everyone_missing(resources: Iterable[Resource]) -> Iterator[tuple[Resource, Step]]:
    """With each one's report. Striking a check-in finds nobody, so those that are struck count too."""
    for resource in resources:
        if (report := reported_missing(resource)) and not first(resource["steps"], "merged"):
            yield resource, report


def _as_due(resource: Resource, call: Call) -> tuple[Resource, Change | None]:
    since = [state for state in resource.get("earlier", []) if state["until"] > call.started]
    if not since:
        return _mended(resource, call), None
    states = [state for state in since if state["until"] < call.end]
    states.append(next((state for state in since if state["until"] >= call.end), listing(resource)))
    latest, steps = states[-1], [step for tour in tours_of(resource) for step in tour["steps"]]
    confirmed = last([step for step in steps if call.started <= step["at"] < call.end], "list_confirmed")
    binding = [state for state in states if not confirmed or state["until"] > confirmed["at"]]
    began, kept = next((each for each in states if _is_listed(each, call)), latest), _widest(binding, call)
    as_due = _mended(_rebuilt(resource, kept, call), call)
    pending = list(_differences(kept, latest, call))
    words = pending or list(_differences(began, latest, call))
    if not words and not confirmed:
        return as_due, None
    moved = _link(kept) != _link(latest)
    left_team = moved or not _is_listed(latest, call) or bool(latest["fields"].get("remote"))
    joined = _link(latest) if moved else None
    return as_due, Change(as_due, binding[0]["until"], words, bool(pending), left_team, joined, confirmed)


def _is_listed(state: Listing, call: Call) -> bool:
    """Whether it had come, and was not away when the call began."""
    spans = timeline([state])
    return state["stage"] != "struck" and bool(spans) and presence_at(spans, call.started) not in ("gone", "off_site")


def _widest(states: list[Listing], call: Call) -> Listing:
    """The first in which it was on the list, with the most people that any gives it."""
    listed = [state for state in states if _is_listed(state, call)]
    if not listed:
        return states[-1]
    base = next((state for state in listed if class_of(state["fields"]) != "equipment"), listed[0])
    given, fields = [state["fields"] for state in listed if state["tour"] == base["tour"]], dict(base["fields"])
    for name, widest in (("personnel", max), ("checked_in_at", min)):
        if values := [each[name] for each in given if name in each]:
            fields[name] = widest(values)
    if not all(each.get("remote") for each in given):
        fields.pop("remote", None)
    return {**base, "fields": fields}


def _rebuilt(resource: Resource, state: Listing, call: Call) -> Resource:
    """As it was listed then, with the answers and the check-out that it has now."""
    tours = tours_of(resource)
    tour, *later = tours[min(state["tour"], len(tours) - 1) :]
    steps = [step for step in state["steps"] if not _left_since(step, call)]
    steps += [step for step in tour["steps"] if step["kind"] not in PLACING or _left_since(step, call)]
    steps += [step for each in later for step in steps_of(each["steps"], "accounted_for")]
    others = {name: value for name, value in tour["fields"].items() if name not in DECIDING}
    rebuilt: Resource = {
        **resource,
        "stage": state["stage"],
        "fields": others | state["fields"],
        "steps": sorted(steps, key=lambda step: step["at"]),
        "past_tours": tours[: state["tour"]],
    }
    rebuilt["presence"] = presence_now(timeline(tours_of(rebuilt)))
    return rebuilt


def _mended(resource: Resource, call: Call) -> Resource:
    fields, arrival = resource["fields"], first(resource["steps"], "checked_in")
    if resource["stage"] == "struck":
        # Striking a check-in finds nobody.
        lost = reported_missing(resource) and not first(resource["steps"], "merged")
        return {**resource, "stage": "expected", "presence": "expected"} if lost else resource
    late = fields.get("checked_in_at", "") >= call.end
    if arrival and arrival["at"] > call.started and (late or fields.get("remote")):
        # Not being called itself, it must not take a place in its team's number.
        return {**resource, "fields": {name: value for name, value in fields.items() if name not in ("team", "aboard")}}
    return resource


def _differences(was: Listing, now: Listing, call: Call) -> Iterator[str]:
    def differ(*names: str) -> bool:
        return any((was["fields"].get(name) or None) != (now["fields"].get(name) or None) for name in names)

    if was["tour"] < now["tour"] and first(was["steps"], *DEPARTURES):
        return
    if was["stage"] != "struck" and (now["stage"] == "struck" or now["tour"] < was["tour"]):
        yield "Merged into another record" if first(now["steps"], "merged") else "Check-in struck"
        return
    if _is_listed(was, call) and not _is_listed(now, call):
        yield _TAKEN_OFF.get(presence_at(timeline([now]), call.started), "Check-in struck")
        return
    if _is_listed(now, call) and not _is_listed(was, call):
        yield "Recorded as on site before the call"
    if differ("personnel"):
        yield "Number of people changed from {} to {}".format(
            *(s["fields"].get("personnel", "none") for s in (was, now))
        )
    if _link(was) != _link(now):
        yield "Moved to another team or vehicle" if _link(now) else "Taken out of its team or vehicle"
    if differ("remote"):
        yield "Marked as working remotely" if now["fields"].get("remote") else "No longer working remotely"
    if differ("checked_in_at"):
        yield "Check-in time changed"
    if differ("kind", "resource_class", "vehicle", "formation"):
        yield "Kind changed"
    if differ("assignment", "location") or _moves(was, call) != _moves(now, call):
        yield "Place changed"


def _moves(state: Listing, call: Call) -> list[str]:
    return [step["id"] for step in state["steps"] if step["at"] <= call.started and step["kind"] == "status_changed"]


def _left_since(step: Step, call: Call) -> bool:
    return step["kind"] in DEPARTURES and happened(step) > call.started


def _link(state: Listing) -> Any:
    return state["fields"].get("aboard") or state["fields"].get("team")
