"""A log's own time, which never goes back. It is the server's clock, unless that has been set back.

From a set-back on, it creeps forward from the latest stamp in the log, until the clock overtakes it. So stamps hold
their order, and the clock's reading can be worked out again from any of them. The set-backs divide a log into
**eras**, numbered from 0. In each, the clock reads differently.
"""

from dataclasses import dataclass
from datetime import timedelta
from typing import NamedTuple

from app.rules.core import times
from app.rules.core.record import Operations

# How many times slower than the clock a log's time runs while it waits. `pwa/src/roll-call/calls.ts` has it too.
CREEP = 1000
_TICK = timedelta(microseconds=1)


class SetBack(NamedTuple):
    """One time that the server's clock was found to have gone back."""

    # Later than every stamp that the log then held.
    at: str
    # The clock's last known reading before, and its first after.
    was: str
    became: str
    # How many entries the log then held.
    entries: int

    @property
    def size(self) -> timedelta:
        return times.instant(self.was) - times.instant(self.became)

    def undo(self, reading: str) -> str:
        """Takes this set-back from a reading that was made before it."""
        return times.stamp(times.instant(reading) - self.size)

    def stamp(self, reading: str) -> str:
        """Returns the log's time at a reading of the clock since this set-back."""
        elapsed = times.instant(reading) - times.instant(self.became)
        # Rounded up, so that a timer's call is never read back as earlier than it was due.
        crept = -(-elapsed // CREEP)
        return max(reading, times.stamp(times.instant(self.at) + crept))

    def reading(self, stamp: str) -> str:
        """Returns what the clock read at a log's time since this set-back."""
        crept = times.instant(stamp) - times.instant(self.at)
        uncorrected = times.instant(stamp) - times.instant(self.became)
        return times.stamp(times.instant(self.became) + min(crept * CREEP, uncorrected))


class JumpForward(NamedTuple):
    """One time that the server saw its clock go forward. It changes no order, and begins no era."""

    # The clock's first reading after, and what it would have read then.
    became: str
    was: str
    era: int

    @property
    def size(self) -> timedelta:
        return times.instant(self.became) - times.instant(self.was)


@dataclass(frozen=True)
class LogTime:
    """Converts between a log's stamps and readings of the clock as it is now set."""

    set_backs: tuple[SetBack, ...] = ()
    jumps_forward: tuple[JumpForward, ...] = ()

    @classmethod
    def of(cls, operations: Operations) -> "LogTime":
        set_backs = tuple(SetBack(**each) for each in operations.get("set_backs", []))
        return cls(set_backs, tuple(JumpForward(**each) for each in operations.get("jumps_forward", [])))

    def era_of(self, stamp: str) -> int:
        """Returns the era of a log's time."""
        return sum(1 for set_back in self.set_backs if set_back.at <= stamp)

    def jumps_forward_since(self, reading: str) -> list[JumpForward]:
        """Lists the jumps forward since a reading of the clock, and since its last set-back."""
        return [jump for jump in self.jumps_forward if jump.era == len(self.set_backs) and jump.became > reading]

    def is_ahead(self, now: str) -> bool:
        """Whether the clock has yet to catch up with the log."""
        return self.stamp(now) > now

    def locate(self, reading: str) -> tuple[int, str]:
        """Returns the era of a moment, and what the clock read at that moment as it was then set."""
        era = len(self.set_backs)
        while era and reading < self.set_backs[era - 1].became:
            era -= 1
            reading = times.stamp(times.instant(reading) + self.set_backs[era].size)
        return era, reading

    def stamp(self, reading: str) -> str:
        """Returns the log's time at a reading of the clock."""
        era, stamp = self.locate(reading)
        if era:
            stamp = self.set_backs[era - 1].stamp(stamp)
        if era < len(self.set_backs):
            return min(stamp, just_before(self.set_backs[era].at))
        return stamp

    def reading(self, stamp: str) -> str:
        """Returns what the clock, as it is now set, would have read at a log's time."""
        era = self.era_of(stamp)
        if era:
            stamp = self.set_backs[era - 1].reading(stamp)
        return self.as_now_set(era, stamp)

    def as_now_set(self, era: int, reading: str) -> str:
        """Takes from a reading of that era all that the clock has gone back since."""
        for set_back in self.set_backs[era:]:
            reading = set_back.undo(reading)
        return reading


def just_before(stamp: str) -> str:
    return times.stamp(times.instant(stamp) - _TICK)


def just_after(stamp: str) -> str:
    return times.stamp(times.instant(stamp) + _TICK)
