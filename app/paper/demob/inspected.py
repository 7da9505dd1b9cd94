"""What every paper says alike of a vehicle's inspections: whether a pass still counts, and what is carried forward."""

from typing import Any

from app.rules.core.record import Resource, Step, Tour, tours_of
from app.rules.demob import clearances, inspection
from app.rules.resources import defects


def lapse_of_pass(steps: list[Step], step: Step) -> str:
    """Says why a pass no longer counts; empty while it stands, and for a failure."""
    if defects.is_failure(step):
        return ""
    lapse = clearances.lapse_of(steps, step)
    later = steps[steps.index(step) :]
    # Only a release pass is a clearance, judged as at the departure. A failure that stands outweighs any pass.
    if not lapse and any(failure in later for failure in defects.open_failures(steps)):
        return "A safety item has failed since."
    return lapse


def held_after(steps: list[Step], step: Step) -> list[int]:
    """Lists the safety items that held the vehicle once this inspection was made."""
    return defects.failed_safety_items(steps[: steps.index(step) + 1])


def details_then(resource: Resource, tour: Tour, until: Step | None = None) -> dict[str, Any]:
    """Returns the plate, make and the rest as they were known at the end of a tour, or at one of its steps."""
    tours = tours_of(resource)
    number = next(number for number, each in enumerate(tours) if each is tour)
    steps = tour["steps"]
    if until:
        steps = steps[: steps.index(until) + 1]
    return inspection.details({**resource, "fields": tour["fields"], "steps": steps, "past_tours": tours[:number]})
