"""What a phone's briefing says of the racks, their minimums and the roll calls."""

from typing import Any

from app.rules.core.record import Operations
from app.rules.roll_call.schedule import open_calls, running
from app.store import clock


def scene(operations: Operations) -> dict[str, Any]:
    now = clock.now()
    going = [{"started": call.started, "rack": call.rack} for call in open_calls(operations, now)]
    timers = []
    for timer in running(operations):
        known = timer.due(timer.turns(timer.log_time.stamp(now)))
        timers.append({"at": timer.due(0), "minutes": timer.minutes, "rack": timer.rack, "known": known})
    closed = operations["closed"]
    return {
        "racks": operations["racks"],
        "minimums": operations.get("minimums", []),
        "roll_calls": going,
        "timers": [] if closed else timers,
        "closed": closed,
    }
