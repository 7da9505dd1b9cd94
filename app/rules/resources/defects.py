"""The failed safety items that keep a vehicle out of service. `pwa/src/rules/defects.ts` is its twin."""

from app.rules.core.record import Step, steps_of

# The starred items of ICS 212: a vehicle that fails one is not used or released until it has passed again.
SAFETY_ITEMS = frozenset({1, 2, 3, 4, 5, 6, 7, 8, 10, 11, 12, 13})


def is_failure(inspection: Step) -> bool:
    return not SAFETY_ITEMS.isdisjoint(inspection["data"]["failed"])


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
        if is_failure(step):
            unanswered.append(step)
    return unanswered


def failed_safety_items(steps: list[Step]) -> list[int]:
    """Lists the numbers of the failed safety items that keep the vehicle off the road."""
    failed: set[int] = set()
    for step in open_failures(steps):
        failed.update(step["data"]["failed"])
    return sorted(SAFETY_ITEMS.intersection(failed))


def repairs(steps: list[Step]) -> list[Step]:
    """Lists the notes of repair since the oldest failure that still stands."""
    failures = open_failures(steps)
    return steps_of(steps[steps.index(failures[0]) :], "repair_noted") if failures else []


def ready_at(steps: list[Step]) -> str | None:
    """Returns when a vehicle that has failed should be ready, as last said; None if nobody has said, or it is."""
    for note in reversed(repairs(steps)):
        if note["data"].get("finished"):
            return None
        if "ready_at" in note["data"]:
            return str(note["data"]["ready_at"])
    return None
