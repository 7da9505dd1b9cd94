"""Which check-in a change of time is about. `pwa/src/rules/tours.ts` has its twin.

A gate that has not heard of someone takes their return for a check-in. Changing its time must not move their arrival.
"""

from dataclasses import replace

from app.rules.core.entry import Entry
from app.rules.core.record import Tour, steps_of
from app.rules.resources.presence import happened


def retime_check_in(correction: Entry, tour: Tour) -> Entry:
    """Moves the check-in whose time the author saw, and returns the correction as it bears on the tour's fields."""
    new_time, was = correction.data.get("checked_in_at"), correction.data.get("was") or {}
    if not new_time:
        return correction
    seen_time, arrival = was.get("checked_in_at"), tour["fields"].get("checked_in_at")
    seen = [step for step in steps_of(tour["steps"], "checked_in") if happened(step) == seen_time]
    if not seen:
        return correction
    seen[-1]["data"]["checked_in_at"] = new_time
    if not arrival or seen_time == arrival:
        return correction
    # It was a later check-in. The arrival is the earlier of the two, and nobody has disagreed about it.
    agreed = {"checked_in_at": min(new_time, arrival), "was": was | {"checked_in_at": arrival}}
    return replace(correction, data=correction.data | agreed)
