"""Vehicle inspections (ICS 212): which failures stand. `pwa/src/rules/demob/inspection.ts` is its twin."""

from app.rules.core.record import Step, steps_of
from app.rules.demob.ics212_items import SAFETY_ITEMS


def open_failures(steps: list[Step]) -> list[Step]:
    """Lists the ICS 212s with a failed safety item that no later one has answered.

    An inspection that lists the failures it `saw` answers only those: one made on a phone that had not heard of
    the bad brakes does not clear them.
    """
    unanswered: list[Step] = []
    for step in steps_of(steps, "inspected"):
        if "saw" in step["data"]:
            unanswered = [failure for failure in unanswered if failure["id"] not in step["data"]["saw"]]
        else:
            unanswered = []
        if SAFETY_ITEMS.intersection(step["data"]["failed"]):
            unanswered.append(step)
    return unanswered


def failed_safety_items(steps: list[Step]) -> list[int]:
    """Lists the numbers of the failed safety items that keep the vehicle off the road."""
    failed: set[int] = set()
    for step in open_failures(steps):
        failed.update(step["data"]["failed"])
    return sorted(SAFETY_ITEMS.intersection(failed))
