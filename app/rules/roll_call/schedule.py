"""When each roll call began and ended. A timer's calls are worked out from it, so they need nothing to be running."""

from dataclasses import dataclass
from datetime import timedelta

from app.rules.core import times
from app.rules.core.record import Operations
from app.rules.resources.operations import SHORTEST_TIMER_MINUTES

_TIMED_SHOWN = 12


@dataclass(frozen=True)
class Call:
    started: str
    by: str
    rack: str | None
    rack_name: str | None
    # When it was ended, or when the next of the same scope, or of everyone, began.
    until: str | None = None

    @property
    def end(self) -> str:
        """Later than any stamp while it is open."""
        return self.until or times.NEVER


@dataclass(frozen=True)
class Timer:
    at: str
    minutes: int
    rack: str | None
    rack_name: str | None
    # When the timer of its scope was next set.
    stopped: str | None

    def turns(self, by: str) -> int:
        """How many calls it has started by then."""
        elapsed = times.instant(min(by, self.stopped or by)) - times.instant(self.at)
        return max(0, elapsed // timedelta(minutes=self.minutes))

    def start(self, turn: int) -> str:
        return times.later(self.at, minutes=self.minutes * turn)


def running(operations: Operations) -> list[Timer]:
    """At most one for everyone, and one for each rack."""
    return [timer for timer in _timers(operations) if timer.stopped is None]


def calls(operations: Operations, now: str, *, every: bool = False) -> list[Call]:
    """Newest first: all that were started by hand, and each timer's latest, or `every` one of its calls."""
    now = min(now, operations["closed"] or now)
    timers = {timer: timer.turns(now) for timer in _timers(operations)}
    starts = [(call["at"], call["by"], call["rack"], call["rack_name"]) for call in operations["roll_calls"]]
    for timer, turns in timers.items():
        shown = range(1 if every else max(1, turns - _TIMED_SHOWN + 1), turns + 1)
        starts += [(timer.start(turn), "The timer", timer.rack, timer.rack_name) for turn in shown]
    found: list[Call] = []
    following: dict[str | None, str] = {}
    for started, by, rack, rack_name in sorted(starts, key=lambda start: start[0], reverse=True):
        ends = [operations["ended"].get(started), following.get(rack), following.get(None)]
        if not every:
            # The call that ended it may be one that is left out.
            rivals = (timer for timer in timers if timer.rack in (None, rack) and (timer.stopped or now) > started)
            ends += [each.start(turn) for each in rivals if (turn := each.turns(started) + 1) <= timers[each]]
        found.append(Call(started, by, rack, rack_name, min(filter(None, ends), default=None)))
        following[rack] = started
    return found


def _timers(operations: Operations) -> list[Timer]:
    found: list[Timer] = []
    next_set: dict[str | None, str] = {}
    for each in reversed(operations["timers"]):
        if each["minutes"]:
            minutes = max(each["minutes"], SHORTEST_TIMER_MINUTES)
            found.append(Timer(each["at"], minutes, each["rack"], each["rack_name"], next_set.get(each["rack"])))
        next_set[each["rack"]] = each["at"]
    return found[::-1]
