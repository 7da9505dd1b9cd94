"""What a phone's briefing says of the racks and the roll calls."""

from typing import Any

from app.rules import roll_call
from app.rules.operations import SHORTEST_TIMER_MINUTES
from app.rules.record import Operations
from app.store import clock


def scene(operations: Operations) -> dict[str, Any]:
    calls, timer = roll_call.calls(operations, clock.now()), next(reversed(operations["timers"]), None)
    going = next(({"started": call.started, "rack": call.rack} for call in calls if call.until is None), None)
    if timer and timer["minutes"] and not operations["closed"]:
        minutes, known = max(timer["minutes"], SHORTEST_TIMER_MINUTES), max([timer["at"], *(c.started for c in calls)])
        return {
            "racks": operations["racks"],
            "roll_call": going,
            "timer": {**timer, "minutes": minutes, "known": known},
        }
    return {"racks": operations["racks"], "roll_call": going, "timer": None}
