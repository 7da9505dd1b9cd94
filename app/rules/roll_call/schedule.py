"""When each roll call began and ended. A timer's calls are worked out from it, so they need nothing to be running."""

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
    now = LogTime.of(operations).stamp(now)
    now = min(now, operations["closed"] or now)
    turns_by_timer = {timer: timer.turns(now) for timer in _timers(operations)}
    starts = [(call["at"], call["by"], call["rack"], call["rack_name"]) for call in operations["roll_calls"]]
    for timer, turns in turns_by_timer.items():
        first_shown = 1 if every else max(1, turns - _TIMED_SHOWN + 1)
        for turn in range(first_shown, turns + 1):
            starts.append((timer.start(turn), "The timer", timer.rack, timer.rack_name))
    found: list[Call] = []
    # By rack, or None for everyone.
    next_start: dict[str | None, str] = {}
    for started, by, rack, rack_name in sorted(starts, key=lambda start: start[0], reverse=True):
        ends = [operations["ended"].get(started), next_start.get(rack), next_start.get(None)]
        if not every:
            # The call that ended it may be one that is left out.
            ends += _next_timed_starts(turns_by_timer, started, rack, now)
        until = min((end for end in ends if end), default=None)
        found.append(Call(started, by, rack, rack_name, until))
        next_start[rack] = started
    return found


def was_called_between(operations: Operations, start: str, end: str) -> bool:
    """Whether a roll call began or ended between these times, or a timer ran."""
    turning_points = [call["at"] for call in operations["roll_calls"]]
    turning_points += operations["ended"].values()
    if any(start <= at <= end for at in turning_points):
        return True
    return any(timer.at <= end and start <= (timer.stopped or end) for timer in _timers(operations))


def _next_timed_starts(turns_by_timer: dict[Timer, int], after: str, rack: str | None, now: str) -> list[str]:
    """Lists when each timer for this rack, or for everyone, started its first call after that time."""
    starts = []
    for timer, turns in turns_by_timer.items():
        if timer.rack in (None, rack) and (timer.stopped or now) > after:
            next_turn = timer.turns(after) + 1
            if next_turn <= turns:
                starts.append(timer.start(next_turn))
    return starts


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
