"""The mileage log of a resource on the road."""

from app.rules.core.record import Step, steps_of
from app.rules.core.search import plain


def mileage(steps: list[Step]) -> list[Step]:
    """A later entry with the same vehicle and starting odometer replaces the earlier, and takes its place."""
    logged = steps_of(steps, "mileage_logged")
    return list({(plain(step["data"].get("vehicle", "")), step["data"]["start"]): step for step in logged}.values())
