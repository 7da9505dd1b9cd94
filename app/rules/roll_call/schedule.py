"""When each roll call began and ended. A timer's calls are worked out from it, so they need nothing to be running."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import timedelta

from app.rules.core import times
from app.rules.core.log_time import LogTime
from app.rules.core.record import Operations
from app.rules.resources.operations import SHORTEST_TIMER_MINUTES

_TIMED_SHOWN = 12


@dataclass(frozen=True)
class Call:
    """One roll call, of everyone or of one rack."""

    started: str
    by: str
    rack: str | None
    rack_name: str | None
    # When it was ended, or when the next of the same scope, or of everyone, began.
    until: str | None = None

    @property
    def end(self) -> str:
        """When the call ended, or `times.NEVER` while it is open."""
        return self.until or times.NEVER


@dataclass(frozen=True)
class Timer:
    """A setting that starts a roll call every so many minutes."""

    at: str
    minutes: int
    rack: str | None
    rack_name: str | None
    # When the timer of its scope was next set.
    stopped: str | None
    # It runs by the clock, which after a set-back is not the pace of the log's stamps.
    log_time: LogTime = field(default_factory=LogTime)

    def turns(self, by: str) -> int:
        """Counts the calls that this timer has started by that time."""
        until = self.log_time.reading(min(by, self.stopped or by))
        elapsed = times.instant(until) - times.instant(self.log_time.reading(self.at))
        return max(0, elapsed // timedelta(minutes=self.minutes))

    def start(self, turn: int) -> str:
        """Returns when its call of that number starts. The first is number 1."""
        return self.log_time.stamp(self.due(turn))

    def due(self, turn: int) -> str:
        """Returns what the clock reads when its call of that number starts."""
        return times.later(self.log_time.reading(self.at), minutes=self.minutes * turn)


def running(operations: Operations) -> list[Timer]:
    """Lists the timers that are running: at most one for everyone, and one for each rack."""
    return [timer for timer in _timers(operations) if timer.stopped is None]


def calls(operations: Operations, now: str, *, every: bool = False) -> list[Call]:
    """Lists the roll calls, newest first: all started by hand, and each timer's latest, or `every` one of its calls."""
    schedule = Schedule(operations, now)
    timed = []
    for timer, turns in schedule.turns.items():
        first_shown = 1 if every else max(1, turns - _TIMED_SHOWN + 1)
        timed += [(timer, turn) for turn in range(first_shown, turns + 1)]
    return schedule.calls(timed)


def open_calls(operations: Operations, now: str) -> list[Call]:
    """Lists the calls that have not ended, newest first."""
    schedule = Schedule(operations, now)
    latest = {timer.rack: (timer, turns) for timer, turns in schedule.turns.items()}
    return [call for call in schedule.calls(latest.values()) if call.until is None]


class Schedule:
    """An incident's calls up to now, or until it was closed."""

    def __init__(self, operations: Operations, now: str) -> None:
        self._operations = operations
        now = LogTime.of(operations).stamp(now)
        now = min(now, operations["closed"] or now)
        # How many calls each timer has started, for those that have started any. Oldest first.
        self.turns: dict[Timer, int] = {}
        # By rack, or None for everyone.
        self._timers: dict[str | None, list[tuple[Timer, int]]] = defaultdict(list)
        for timer in _timers(operations):
            if turns := timer.turns(now):
                self.turns[timer] = turns
                self._timers[timer.rack].append((timer, turns))

    def calls(self, timed: Iterable[tuple[Timer, int]]) -> list[Call]:
        """Lists, newest first, the calls started by hand and these of the timers, each given by its number."""
        starts = [(call["at"], call["by"], call["rack"], call["rack_name"]) for call in self._operations["roll_calls"]]
        starts += [(timer.start(turn), "The timer", timer.rack, timer.rack_name) for timer, turn in timed]
        found: list[Call] = []
        next_start: dict[str | None, str] = {}
        for started, by, rack, rack_name in sorted(starts, key=lambda start: start[0], reverse=True):
            ends = [self._operations["ended"].get(started)]
            for scope in {rack, None}:
                # The call that ended it may be one that is left out.
                ends += [next_start.get(scope), self._next_timed_start(scope, started)]
            until = min((end for end in ends if end), default=None)
            found.append(Call(started, by, rack, rack_name, until))
            next_start[rack] = started
        return found

    def _next_timed_start(self, rack: str | None, after: str) -> str | None:
        """Returns when a timer of that rack, or of everyone, first started a call after that time."""
        timers = self._timers[rack]
        unstopped = bisect_right(timers, after, key=lambda each: each[0].stopped or times.NEVER)
        for timer, turns in timers[unstopped:]:
            next_turn = timer.turns(after) + 1
            if next_turn <= turns:
                return timer.start(next_turn)
        return None


def was_called_between(operations: Operations, start: str, end: str) -> bool:
    """Whether a roll call began or ended between these times, or a timer ran."""
    turning_points = [call["at"] for call in operations["roll_calls"]]
    turning_points += operations["ended"].values()
    if any(start <= at <= end for at in turning_points):
        return True
    return any(timer.at <= end and start <= (timer.stopped or end) for timer in _timers(operations))


def _timers(operations: Operations) -> list[Timer]:
    """Lists every timer that was ever set, oldest first. A setting with no minutes only stops the one before."""
    found: list[Timer] = []
    next_set: dict[str | None, str] = {}
    log_time = LogTime.of(operations)
    for setting in reversed(operations["timers"]):
        rack = setting["rack"]
        if setting["minutes"]:
            minutes = max(setting["minutes"], SHORTEST_TIMER_MINUTES)
            found.append(Timer(setting["at"], minutes, rack, setting["rack_name"], next_set.get(rack), log_time))
        next_set[rack] = setting["at"]
    return found[::-1]
