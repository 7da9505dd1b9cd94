"""Says from a resource's steps whether it was at the incident, and when. `pwa/src/rules/presence.ts` is its twin.

The stage is the paperwork and the presence is the body, and either can be ahead of the other. Nothing else works
out who is here. `timeline.py` adds the place, the team, the head count and the shifts.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from app.rules.core.names import KindName
from app.rules.core.record import Presence, Step, Tour, first

# The steps by which a resource leaves for good.
DEPARTURES: tuple[KindName, ...] = ("released", "checked_out", "arrived_home")
# What a gate records of a resource that has checked in. Each may say that it happened earlier.
MOVEMENTS: tuple[KindName, ...] = ("seen", "went_off_site", "back_on_site", "checked_out")
# A card that is put out of service may be that of a crew asleep in town.
_IN_SERVICE = ("assigned", "available")


@dataclass(frozen=True)
class PresenceSpan:
    start: str
    # None for the last span, which is the present.
    end: str | None
    presence: Presence


def happened(step: Step) -> str:
    """When a step happened, which may be before it was recorded but is never after."""
    said = None
    if step["kind"] == "checked_in":
        said = step["data"].get("checked_in_at")
    elif step["kind"] in MOVEMENTS or step["kind"] == "crew_changed":
        said = step["data"].get("happened_at")
    return min(said or step["at"], step["at"])


def left_at(steps: list[Step]) -> str | None:
    """When the tour ended, if it has."""
    left = first(steps, *DEPARTURES)
    return happened(left) if left else None


def is_sighting(step: Step) -> bool:
    """Whether the step shows that the resource was at the incident, whatever its author believed."""
    kind, data = step["kind"], step["data"]
    if kind == "status_changed":
        return data["status"] in _IN_SERVICE
    if kind == "accounted_for":
        is_here = not data.get("missing") and not data.get("away") and data.get("people") != 0
        return is_here and not _is_finding(step)
    return kind in ("checked_in", "seen", "back_on_site", "shift_started")


def presence_spans(tours: Sequence[Tour]) -> list[PresenceSpan]:
    """The consecutive spans of these tours. Before the first, a resource is expected."""
    events = [event for tour in tours for event in _events(tour)]
    events.sort(key=lambda event: event.at)
    spans: list[PresenceSpan] = []
    present: Presence = "expected"
    for event in events:
        following = _after(present, event)
        if following == present:
            continue
        if spans:
            spans[-1] = PresenceSpan(spans[-1].start, event.at, present)
        spans.append(PresenceSpan(event.at, None, following))
        present = following
    return spans


def presence_now(spans: list[PresenceSpan]) -> Presence:
    return spans[-1].presence if spans else "expected"


def presence_at(spans: list[PresenceSpan], at: str) -> Presence:
    return presence_now([span for span in spans if span.start <= at])


@dataclass(frozen=True, slots=True)
class _Event:
    at: str
    step: Step
    # The resource works remotely, and this step could have been taken without its coming.
    from_afar: bool


def _events(tour: Tour) -> Iterator[_Event]:
    fields, steps = tour["fields"], tour["steps"]
    check_ins = [step for step in steps if step["kind"] == "checked_in"]
    arrival = min(check_ins, key=happened, default=None)
    for step in steps:
        if step is arrival:
            # The tour's own fields hold any correction to its arrival.
            yield _Event(fields.get("checked_in_at", happened(step)), step, bool(fields.get("remote")))
        else:
            yield _Event(happened(step), step, bool(fields.get("remote")) and not _is_in_person(step))


def _after(present: Presence, event: _Event) -> Presence:
    kind = event.step["kind"]
    if kind in DEPARTURES:
        return "gone"
    if kind == "expected":
        return "expected" if present == "gone" else present
    if kind == "went_off_site" and present != "gone":
        return "remote" if event.from_afar else "off_site"
    if _is_finding(event.step):
        # One who is found on the way here, or on the way home, has not come to the incident by that.
        return "on_site" if present == "off_site" else present
    if is_sighting(event.step):
        return "remote" if event.from_afar and present != "on_site" else "on_site"
    return present


def _is_finding(step: Step) -> bool:
    data = step["data"]
    return step["kind"] == "accounted_for" and bool(data.get("saw")) and not (data.get("missing") or data.get("away"))


def _is_in_person(step: Step) -> bool:
    if step["kind"] == "checked_in":
        return not step["data"].get("remote")
    return step["kind"] in ("seen", "back_on_site", "accounted_for")
