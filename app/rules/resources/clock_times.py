"""The times that hours go by after the server's clock has jumped, and which stays and shifts to mark for it.

A stamp keeps an entry in order, so after a set-back it may be far from the time of day. Whatever gives hours reads
records through `by_the_clock`, and asks `is_touched` about each stretch of time.
"""

from copy import deepcopy
from dataclasses import dataclass

from app.rules.core.log_time import LogTime, just_before
from app.rules.core.record import Operations, Resource, Step, tours_of
from app.rules.resources.presence import presence_now, presence_spans

CLOCK_JUMPED = "CHECK: the server's clock jumped"
# A movement may take its time from another step's stamp.
_SAID_TIMES = ("happened_at", "checked_in_at")


@dataclass
class _Made:
    """When a step was made: the era, and what the clock read."""

    step: Step
    era: int
    reading: str


def by_the_clock(resources: list[Resource], operations: Operations) -> list[Resource]:
    """Returns the records with each step timed as it was made, in the same order, and with their `jumps`.

    They are for hours alone. If the clock has never jumped, it returns the list that it was given.
    """
    log_time = LogTime.of(operations)
    if not log_time.set_backs and not log_time.jumps_forward:
        return resources
    return [_timed(resource, log_time) for resource in resources]


def is_touched(resource: Resource, start: str, end: str) -> bool:
    """Whether a jump of the clock may have made these times wrong. The record is one from `by_the_clock`."""
    return any(start <= jump <= max(start, end) for jump in resource.get("jumps", []))


def _timed(resource: Resource, log_time: LogTime) -> Resource:
    made = _when_made(resource, log_time)
    doubted = [each for each in made if each.reading != each.step["at"] or _is_undone(each, log_time)]
    _correct_a_fast_start(made, log_time)
    for position in reversed(range(len(made) - 1)):
        made[position].reading = min(made[position].reading, made[position + 1].reading)

    timed = _with_readings(resource, {each.step["at"]: each.reading for each in made})
    jumps = [each.reading for each in doubted]
    if presence_now(presence_spans(tours_of(timed))) != presence_now(presence_spans(tours_of(resource))):
        # A typed time has changed places with a stamp. Who is here matters more than the hours.
        timed, jumps = resource.copy(), [each.step["at"] for each in doubted]
    first_era = made[0].era if made else 0
    jumps += [just_before(set_back.became) for set_back in log_time.set_backs[first_era:]]
    jumps += [just_before(jump.became) for jump in log_time.jumps_forward if jump.era >= first_era]
    timed["jumps"] = jumps
    return timed


def _when_made(resource: Resource, log_time: LogTime) -> list[_Made]:
    made = []
    era = 0
    for tour in tours_of(resource):
        for step in tour["steps"]:
            reading = step["at"]
            era = max(era, step.get("era") or log_time.era_of(reading))
            if "era" not in step and era and reading >= log_time.set_backs[era - 1].at:
                reading = log_time.set_backs[era - 1].reading(reading)
            made.append(_Made(step, era, reading))
    return made


def _is_undone(made: _Made, log_time: LogTime) -> bool:
    """Whether the clock has since been set back to before this."""
    return any(made.reading >= set_back.became for set_back in log_time.set_backs[made.era :])


def _correct_a_fast_start(made: list[_Made], log_time: LogTime) -> None:
    """Moves a resource's first steps back with the clock, if it came at a time that the clock then took back.

    If it came earlier, nothing says whether the clock was wrong yet, so its times stay.
    """
    for era, set_back in enumerate(log_time.set_backs):
        before = [each for each in made if each.era <= era]
        if before and before[0].reading >= set_back.became:
            for each in before:
                each.reading = set_back.undo(each.reading)


def _with_readings(resource: Resource, readings: dict[str, str]) -> Resource:
    """Copies a record, with these readings in place of its stamps."""
    if all(stamp == reading for stamp, reading in readings.items()):
        return resource.copy()
    timed = deepcopy(resource)
    for tour in tours_of(timed):
        for step in tour["steps"]:
            step["at"] = readings[step["at"]]
            for name in _SAID_TIMES:
                if step["data"].get(name) in readings:
                    step["data"][name] = readings[step["data"][name]]
        for change in tour.get("changes", []):
            change["at"] = _reading_of(change["at"], readings)
        arrival = tour["fields"].get("checked_in_at")
        check_ins = [step["at"] for step in tour["steps"] if step["kind"] == "checked_in"]
        if arrival:
            tour["fields"]["checked_in_at"] = min([readings.get(arrival, arrival), *check_ins])
    return timed


def _reading_of(at: str, readings: dict[str, str]) -> str:
    """Times a change as its step is timed. A move is no step, so it goes no later than the step after it."""
    if at in readings:
        return readings[at]
    return min([at, *(reading for stamp, reading in readings.items() if stamp > at)])
