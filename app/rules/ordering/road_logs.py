"""The mileage log of a resource on the road."""

from app.rules.core.record import Step, steps_of
from app.rules.core.search import plain


def mileage(steps: list[Step]) -> list[Step]:
    """Returns one mileage step for each leg.

    A later entry with the same vehicle and starting odometer replaces the earlier, and takes its place.
    """
    legs = {}
    for step in steps_of(steps, "mileage_logged"):
        vehicle = plain(step["data"].get("vehicle", ""))
        legs[vehicle, step["data"]["start"]] = step
    return list(legs.values())
