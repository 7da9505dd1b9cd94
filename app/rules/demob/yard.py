"""Ground Support's queues. `pwa/src/rules/demob/yard.ts` is its twin."""

from collections.abc import Collection

from app.rules.core.record import AT_THE_INCIDENT, Resource, first, name_of
from app.rules.core.search import natural
from app.rules.core.times import NEVER
from app.rules.demob import travel
from app.rules.demob.holds import release_pass
from app.rules.resources import defects
from app.rules.resources.resource_kinds import is_vehicle

QUEUES = {
    "arrival": "To inspect on arrival",
    "release": "To inspect for release",
    "repair": "In repair",
    "done": "Done",
}


def queue_of(resource: Resource, asked: Collection[str]) -> str | None:
    """Returns the queue that a resource is in, if any.

    `asked` has `arrival` if the incident inspects each vehicle that comes, and `release` if it inspects each that
    leaves at the gate, where any may leave at any time.
    """
    steps = resource["steps"]
    if resource["presence"] not in AT_THE_INCIDENT or resource["stage"] == "struck":
        return None
    if defects.open_failures(steps):
        return "repair"
    if not is_vehicle(resource["fields"]):
        return None
    if release_pass(steps):
        return "done"
    if resource["stage"] in ("excess", "checking_out"):
        return "release"
    is_inspected = first(steps, "inspected") is not None
    if "arrival" in asked and not is_inspected:
        return "arrival"
    if "release" in asked:
        return "release"
    return "done" if is_inspected else None


def place_in_line(resource: Resource) -> tuple[str, str, str]:
    """Returns the key that orders a queue: by planned release, then by arrival."""
    planned = travel.planned_departure(resource["steps"]) or NEVER
    return planned, resource["fields"].get("checked_in_at", ""), natural(name_of(resource))
