"""Vehicle inspections (ICS 212): which failures stand. `pwa/src/rules/inspection.ts` is its twin."""

from app.rules.core.record import Step, steps_of
from app.rules.demob.ics212_items import SAFETY_ITEMS


def open_failures(steps: list[Step]) -> list[Step]:
    """The ICS 212s with a failed safety item that no later one has answered.

    An inspection that lists the failures it `saw` answers only those: one made on a phone that had not heard of
    the bad brakes does not clear them.
    """
    still: list[Step] = []
    for step in steps_of(steps, "inspected"):
        still = [failure for failure in still if failure["id"] not in step["data"].get("saw", [failure["id"]])]
        if SAFETY_ITEMS.intersection(step["data"]["failed"]):
            still.append(step)
    return still


def failed_safety_items(steps: list[Step]) -> list[int]:
    """What keeps the vehicle off the road."""
    return sorted(SAFETY_ITEMS.intersection(item for step in open_failures(steps) for item in step["data"]["failed"]))
