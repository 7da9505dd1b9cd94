"""Goes through all of an incident's roll calls, in a time that grows only with what was recorded."""

from bisect import bisect_left
from typing import NamedTuple

from app.rules.core.record import Operations, Resource, Step, every_step, steps_of, tours_of
from app.rules.core.times import NEVER
from app.rules.resources.presence import presence_spans
from app.rules.resources.progress import missing_report
from app.rules.roll_call.schedule import Call, Schedule, Timer

# After this many of a timer's calls with no entry about any resource, the rest are only counted until the next entry.
MOST_IN_SILENCE = 100


class Silence(NamedTuple):
    """A run of one timer's calls during which nothing at all was recorded."""

    timer: Timer
    first: int
    last: int


def calls_and_silences(operations: Operations, resources: list[Resource], now: str) -> tuple[list[Call], list[Silence]]:
    """Lists the calls, oldest first, less the long silences of a timer that was forgotten or set by a wrong clock."""
    schedule = Schedule(operations, now)
    stamps = sorted({step["at"] for resource in resources for step in every_step(resource)})
    timed, silences = [], []
    for timer, turns in schedule.turns.items():
        # The calls in which something was recorded, and the last.
        during = stamps[bisect_left(stamps, timer.start(1)) : bisect_left(stamps, timer.stopped or NEVER)]
        heard = {min(timer.turns(at), turns) for at in during} | {turns}
        before = 0
        for turn in sorted(heard - {0}):
            shown_until = min(turn - 1, before + MOST_IN_SILENCE)
            timed += [(timer, number) for number in (*range(before + 1, shown_until + 1), turn)]
            if shown_until < turn - 1:
                silences.append(Silence(timer, shown_until + 1, turn - 1))
            before = turn
    return schedule.calls(timed)[::-1], silences


class Answers:
    """Gives a resource to each call without its answers to the others, which that call would only pass over."""

    def __init__(self, resource: Resource) -> None:
        self._resource = resource
        steps = resource["steps"]
        answers = steps_of(steps, "accounted_for")
        # An answer may be what found someone, or all that put them on site.
        was_missing = missing_report(steps) or any(answer["data"].get("missing") for answer in answers)
        turns = {span.start for span in presence_spans(tours_of(resource))}
        self._plain: list[Step] = [] if was_missing else [each for each in answers if each["at"] not in turns]
        plain_ids = {answer["id"] for answer in self._plain}
        self._others = [step for step in steps if step["id"] not in plain_ids]
        self._positions = {step["id"]: position for position, step in enumerate(steps)}

    def for_call(self, call: Call) -> Resource:
        earlier = self._resource.get("earlier")
        # In a listing that has since been replaced, another answer may have put them on site.
        if not self._plain or (earlier and earlier[-1]["until"] > call.started):
            return self._resource
        start, end = (bisect_left(self._plain, at, key=lambda step: step["at"]) for at in (call.started, call.end))
        steps = sorted([*self._others, *self._plain[start:end]], key=lambda step: self._positions[step["id"]])
        return {**self._resource, "steps": steps}
