"""Gives a new entry its place in a log's time, so that it sorts after all that was recorded before it was made."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from app.rules.core import times
from app.rules.core.entry import Entry
from app.rules.core.log_time import LogTime, SetBack, just_after, just_before
from app.rules.core.marks import ERA
from app.rules.core.record import Operations
from app.rules.engine.sending import ROUNDING_SECONDS, SLACK_SECONDS, Moment, by_the_present_clock
from app.rules.roll_call.schedule import was_called_between


@dataclass(frozen=True)
class Bearings:
    """What a log holds that an entry about one subject must keep its order with."""

    operations: Operations
    log_time: LogTime
    # The subject's entries, each with its number in the log.
    history: Sequence[tuple[int, Entry]]

    def stamp(self, moment: Moment) -> str:
        """Returns the stamp of an entry that was made at that moment.

        That is the clock's reading, unless the subject or a roll call is ahead of the clock. Then it is the log's time.
        """
        set_backs = self.log_time.set_backs
        stamp = moment.reading
        if moment.era:
            set_back = set_backs[moment.era - 1]
            in_log_time = set_back.stamp(max(stamp, set_back.became))
            if self._is_ahead(set_back, in_log_time):
                stamp = in_log_time
        for later in set_backs[moment.era :]:
            era_starts = later.at if self._is_ahead(later, later.at) else later.became
            stamp = min(stamp, just_before(era_starts))
        return stamp

    def _is_ahead(self, set_back: SetBack, until: str) -> bool:
        """Whether anything up to that time in the log has a stamp that the clock had not reached."""
        for number, entry in self.history:
            is_from_before = number <= set_back.entries and entry.at >= set_back.became
            if is_from_before or set_back.at <= entry.at <= until:
                return True
        return was_called_between(self.operations, set_back.became, until)


def placed_at(entry: Entry, at: str, *, is_a_guess: bool = False) -> Entry:
    """Returns the entry with that stamp. Only a guess keeps the flag of a wrong clock."""
    marks = tuple(mark for mark in entry.marks if is_a_guess or mark != "wrong_clock")
    return replace(entry, at=at, marks=marks)


def with_its_era(entry: Entry, moment: Moment, log_time: LogTime) -> Entry:
    """Marks an entry that has the clock's time while the log is ahead, since its stamp does not show its era."""
    if not moment.era:
        return entry
    set_back = log_time.set_backs[moment.era - 1]
    is_by_the_clock = set_back.became <= entry.at <= times.later(moment.reading, seconds=ROUNDING_SECONDS)
    if is_by_the_clock and set_back.stamp(entry.at) > entry.at:
        return replace(entry, marks=(*entry.marks, f"{ERA}{moment.era}"))
    return entry


def from_the_server(entry: Entry, bearings: Bearings, position: int) -> Entry:
    """Places an entry that the desk or an import made: for now, or dated back, or just after its subject's last."""
    present = len(bearings.log_time.set_backs)
    if "wrong_clock" in entry.marks and not _follows_its_subject(entry, bearings):
        return replace(entry, at=bearings.stamp(Moment(present, entry.received)))
    if not present:
        return placed_at(entry, entry.claimed)
    if entry.claimed < entry.received:
        return placed_at(entry, bearings.stamp(by_the_present_clock(entry, bearings.log_time)))
    now = bearings.stamp(Moment(present, entry.received))
    if now == entry.received:
        return placed_at(entry, entry.claimed)
    return placed_at(entry, max(entry.claimed, times.later(now, microseconds=position + 1)))


def _follows_its_subject(entry: Entry, bearings: Bearings) -> bool:
    """Whether its stamp is in the future only because its subject's last entry is."""
    if not bearings.history:
        return False
    last = max(earlier.at for _, earlier in bearings.history)
    return entry.received < entry.claimed <= times.later(last, seconds=SLACK_SECONDS)


def after_unseen_answers(report: Entry, history: Sequence[tuple[int, Entry]]) -> Entry:
    """Puts a report of missing after whatever would take it back, or take its place, without having seen it."""
    known_as = {report.id, *report.data.get("saw", [])}
    at = report.at
    for _, other in history:
        if other.kind != "accounted_for" or other.author.id == report.author.id:
            continue
        if not known_as.isdisjoint(other.data.get("saw", [])):
            # It was known and answered before a restore.
            return report
        if other.data.get("missing") or "saw" not in other.data:
            at = max(at, just_after(other.at))
    return replace(report, at=at)
