"""Records as the app of 0.1.0 must get them, since it works holds out for itself.

It takes any inspection for a pass for release, and any signature as standing. So it gets only those that count.
"""

from app.rules.core.record import Resource, Step
from app.rules.demob import clearances, holds
from app.rules.resources import defects


def without_spent_clearances(resource: Resource) -> Resource:
    steps = resource["steps"]
    counting = {step["id"] for step in defects.open_failures(steps)}
    if passed := holds.release_pass(steps):
        counting.add(passed["id"])

    def is_kept(step: Step) -> bool:
        if step["kind"] == "inspected":
            return step["id"] in counting
        return step["kind"] not in ("signed_off", "signed_on_paper") or not clearances.lapse_of(steps, step)

    return {**resource, "steps": list(filter(is_kept, steps))}
