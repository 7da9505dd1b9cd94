"""What a phone's briefing says of the racks and the roll calls."""

from typing import Any

from app.rules.core.record import Operations
from app.rules.roll_call.schedule import calls, running
from app.store import clock


def scene(operations: Operations) -> dict[str, Any]:
    now = clock.now()
    going = [{"started": call.started, "rack": call.rack} for call in calls(operations, now) if call.until is None]
    timers = [
        {"at": timer.at, "minutes": timer.minutes, "rack": timer.rack, "known": timer.start(timer.turns(now))}
        for timer in running(operations)
    ]
    closed = operations["closed"]
    return {"racks": operations["racks"], "roll_calls": going, "timers": [] if closed else timers, "closed": closed}
