"""Works out when a phone made an entry, if the server's clock has jumped since the phone set its own by it.

Where that cannot be known, an answer to a roll call is taken to be as old as it can be, and anything else as new.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from app.rules.core import times
from app.rules.core.entry import Entry
from app.rules.core.log_time import JumpForward, LogTime
from app.rules.engine.validation import CLOCK_SLACK_MINUTES

SLACK_SECONDS = CLOCK_SLACK_MINUTES * 60
# A clock's error is kept to the second, so a time that is worked out from two of them is good to about this.
ROUNDING_SECONDS = 1
# A jump forward leaves no trace but a silence. One this long is taken to hide one.
_SILENCE_MINUTES = 10
# A phone stamps a millisecond after the last that it has seen of a subject, and may do so several times.
_FOLLOWING_MILLISECONDS = 20
_JUST_NOW_SECONDS = 5
# How much longer one batch may take to arrive than another.
_IN_TRANSIT_SECONDS = 10


@dataclass(frozen=True)
class Sender:
    """What is known of the clock of the phone that a batch came from."""

    # Its contact before this one, by the server's clock as it is now set.
    last_contact: str
    # Seconds by which its own clock was ahead of the server's at that contact, and is now, if it said.
    error_before: int = 0
    error_now: int | None = None
    # It is the phone app, which always stamps by the server's clock as it last heard it.
    follows_the_server: bool = False
    # It had more to send at that contact, which it had stamped before it.
    had_more: bool = False
    # How many seconds ago it made each entry by its own clock, by the entry's id, if it said.
    ages: Mapping[str, float] = field(default_factory=dict)

    @property
    def drift(self) -> int:
        """Seconds by which the server's clock has gone back against the phone's since their last contact."""
        return 0 if self.error_now is None else self.error_now - self.error_before


# For an entry that was held: its phone stamped it before any jump since.
LONG_AGO = Sender(times.stamp(times.EARLIEST), follows_the_server=True)


class Moment(NamedTuple):
    """When an entry was made: the era, and the reading of the server's clock as it was then set."""

    era: int
    reading: str
    # Nothing explains its stamp, so it keeps the flag of a wrong clock.
    is_a_guess: bool = False


def is_an_answer(entry: Entry) -> bool:
    """Whether the entry accounts for someone, or lets a roll call go by a changed list."""
    return entry.kind == "list_confirmed" or (entry.kind == "accounted_for" and not entry.data.get("missing"))


def after_a_set_back(entry: Entry, sender: Sender, log_time: LogTime, stamps: Iterable[str]) -> Moment:
    """Returns when an entry was made, in a log whose clock has gone back. `stamps` are those of its subject."""
    present = len(log_time.set_backs)
    known = Moment(*log_time.locate(sender.last_contact))
    made = _by_its_age(entry, sender)
    was_ahead = log_time.stamp(sender.last_contact) > known.reading
    follows = was_ahead and _is_a_date(entry.claimed) and _only_follows(entry, stamps, known)
    if follows or not _is_a_date(entry.claimed):
        if made and made >= log_time.set_backs[-1].became and not _may_have_gone_forward(entry, sender, log_time):
            return Moment(present, made)
        if is_an_answer(entry):
            return Moment(known.era, known.reading, is_a_guess=not follows)
        return Moment(present, entry.received, is_a_guess=not follows)
    if known.era < present:
        return _from_an_unaware_phone(entry, sender, log_time, known)
    return _from_an_aware_phone(entry, sender, log_time)


def _only_follows(entry: Entry, stamps: Iterable[str], known: Moment) -> bool:
    """Whether its stamp is no reading of a clock, but just after one that the phone saw ahead of the server's."""
    earliest = times.later(entry.claimed, milliseconds=-_FOLLOWING_MILLISECONDS)
    is_ahead = entry.claimed > times.later(known.reading, seconds=2 * ROUNDING_SECONDS)
    return is_ahead and any(earliest < stamp <= entry.claimed for stamp in stamps)


def _from_an_aware_phone(entry: Entry, sender: Sender, log_time: LogTime) -> Moment:
    """Returns when an entry was made by a phone that has been in touch since the clock went back."""
    present, latest = len(log_time.set_backs), log_time.set_backs[-1]
    was_ahead = log_time.is_ahead(sender.last_contact)
    # It may have stamped this before that contact, or after a roll call that is ahead of the clock.
    if was_ahead or sender.had_more:
        made = _by_its_age(entry, sender)
        if made and made < latest.became:
            return Moment(present - 1, entry.claimed)
        if made and not _may_have_gone_forward(entry, sender, log_time):
            return Moment(present, made)
    if "wrong_clock" not in entry.marks:
        return by_the_present_clock(entry, log_time)
    is_a_guess = entry.claimed > times.later(latest.stamp(entry.received), seconds=SLACK_SECONDS)
    if is_an_answer(entry) and sender.had_more:
        return Moment(present - 1, entry.claimed, is_a_guess)
    if is_an_answer(entry) and was_ahead:
        return Moment(present, sender.last_contact, is_a_guess)
    return Moment(present, entry.received, is_a_guess)


def _from_an_unaware_phone(entry: Entry, sender: Sender, log_time: LogTime, known: Moment) -> Moment:
    """Returns when an entry was made by a phone that has not been in touch since the clock went back."""
    present, became = len(log_time.set_backs), log_time.set_backs[-1].became
    as_stamped = Moment(known.era, entry.claimed)
    made = _by_its_age(entry, sender) or _by_the_drift(entry, sender)
    if made and _may_have_gone_forward(entry, sender, log_time):
        # As when a clock that was wrongly set back has been put right.
        fits_before = entry.claimed <= log_time.set_backs[known.era].was <= entry.received
        if is_an_answer(entry) or fits_before:
            return as_stamped
    if not made and _is_by_a_right_clock(entry, sender, known):
        if is_an_answer(entry) or entry.claimed < sender.last_contact or _is_just_made(entry):
            return by_the_present_clock(entry, log_time)
        return Moment(*log_time.locate(entry.claimed))
    if made:
        return Moment(present, made) if made >= became else as_stamped
    at_the_latest = log_time.as_now_set(known.era, entry.claimed)
    if is_an_answer(entry) or at_the_latest < became:
        return as_stamped
    is_a_guess = at_the_latest > times.later(entry.received, seconds=SLACK_SECONDS)
    return Moment(present, min(at_the_latest, entry.received), is_a_guess)


def _is_by_a_right_clock(entry: Entry, sender: Sender, known: Moment) -> bool:
    """Whether another system stamped it by the time as it is now, and not by the server's at their last contact."""
    if sender.follows_the_server or _is_to_come(entry.claimed, entry):
        return False
    return _is_just_made(entry) or entry.claimed < known.reading


def by_the_present_clock(entry: Entry, log_time: LogTime) -> Moment:
    """Takes a stamp as a reading of the clock as it is now set. One from before the last set-back stays as it is."""
    became = log_time.set_backs[-1].became
    # The entry that brings a set-back to light was stamped just before it was noted.
    if entry.claimed >= became or _is_just_made(entry):
        return Moment(len(log_time.set_backs), max(entry.claimed, became))
    return Moment(0, entry.claimed)


def _is_just_made(entry: Entry) -> bool:
    return entry.claimed >= times.later(entry.received, seconds=-_JUST_NOW_SECONDS)


def _may_have_gone_forward(entry: Entry, sender: Sender, log_time: LogTime) -> bool:
    """Whether the clock may have jumped forward since its last set-back, which would make an old entry look new."""
    known_era, _ = log_time.locate(sender.last_contact)
    went_back = sum(set_back.size.total_seconds() for set_back in log_time.set_backs[known_era:])
    went_forward = went_back - sender.drift
    if went_forward <= SLACK_SECONDS:
        return False
    since = times.instant(entry.received) - times.instant(log_time.set_backs[-1].became)
    return since.total_seconds() >= min(went_forward - SLACK_SECONDS, _SILENCE_MINUTES * 60)


def after_an_unseen_set_back(entry: Entry, sender: Sender) -> str | None:
    """Returns when an entry was made, if its phone shows that the clock may have gone back while the server was idle.

    It may have been the phone's clock that went forward, so only an answer or a stamp in the future is moved.
    """
    if not _is_a_date(entry.claimed) or entry.claimed < sender.last_contact:
        return None
    is_in_the_future = "wrong_clock" in entry.marks
    if sender.drift > SLACK_SECONDS and (is_in_the_future or is_an_answer(entry)):
        made = _by_its_age(entry, sender) or _by_the_drift(entry, sender)
        if made and made >= sender.last_contact:
            return made
        return sender.last_contact if is_an_answer(entry) else None
    silence = times.instant(entry.received) - times.instant(sender.last_contact)
    ahead = times.instant(entry.claimed) - times.instant(entry.received)
    if is_in_the_future and is_an_answer(entry) and sender.error_now is None and silence >= ahead:
        return sender.last_contact
    return None


def after_a_jump_forward(entry: Entry, sender: Sender) -> str | None:
    """Returns when an entry was made, if the server's clock went forward by the sender's drift.

    An answer is not moved on this alone, since it may have been the phone's clock that went back.
    """
    if is_an_answer(entry) or entry.claimed < sender.last_contact:
        return None
    made = _by_its_age(entry, sender) or _by_the_drift(entry, sender)
    return made if made and made > entry.claimed else None


def missed_jumps_forward(sender: Sender, log_time: LogTime) -> list[JumpForward]:
    """Lists the jumps forward that the server saw since the sender's last contact, if they match its drift.

    A match shows that the phone's own clock ran steadily, so that the ages of its entries are true.
    """
    jumps = log_time.jumps_forward_since(sender.last_contact)
    if abs(_gained(jumps) + sender.drift) > _IN_TRANSIT_SECONDS:
        return []
    return jumps


def _gained(jumps: list[JumpForward]) -> float:
    return sum(jump.size.total_seconds() for jump in jumps)


def answered_since_a_jump_forward(entry: Entry, sender: Sender, log_time: LogTime) -> str | None:
    """Returns when an answer was made, if that was certainly after the server saw its clock go forward."""
    if not is_an_answer(entry) or not _is_a_date(entry.claimed) or entry.claimed < sender.last_contact:
        return None
    jumps = missed_jumps_forward(sender, log_time)
    by_its_age = _by_its_age(entry, sender)
    if not jumps or not by_its_age:
        return None
    # Its age leaves out the time that the batch took to arrive.
    made = min(by_its_age, times.later(entry.claimed, seconds=_gained(jumps)))
    return made if made >= max(jump.became for jump in jumps) else None


def may_be_stamped_early(entry: Entry, sender: Sender, log_time: LogTime) -> bool:
    """Whether a jump of the server's clock, either way, could have put this entry before one that was made earlier."""
    if abs(sender.drift) > SLACK_SECONDS or abs(sender.error_now or 0) > SLACK_SECONDS:
        return True
    if log_time.set_backs and sender.last_contact < log_time.set_backs[-1].at:
        return True
    if log_time.jumps_forward_since(min(sender.last_contact, entry.claimed)):
        return True
    was_silent = sender.last_contact < times.later(entry.received, minutes=-_SILENCE_MINUTES)
    is_from_the_silence = entry.claimed >= times.later(sender.last_contact, seconds=-SLACK_SECONDS)
    return is_from_the_silence and (was_silent or sender.had_more)


def _by_its_age(entry: Entry, sender: Sender) -> str | None:
    age = sender.ages.get(entry.id)
    if age is None:
        return None
    return times.later(entry.received, seconds=-age)


def _by_the_drift(entry: Entry, sender: Sender) -> str | None:
    if sender.error_now is None or not _is_a_date(entry.claimed):
        return None
    made = times.later(entry.claimed, seconds=-sender.drift)
    if _is_to_come(made, entry):
        return None
    if is_an_answer(entry) and sender.drift:
        made = times.later(made, seconds=-ROUNDING_SECONDS)
    return min(made, entry.received)


def _is_to_come(reading: str, entry: Entry) -> bool:
    return reading > times.later(entry.received, seconds=2 * ROUNDING_SECONDS)


def _is_a_date(stamp: str) -> bool:
    """Whether a working clock could have given this stamp."""
    return times.EARLIEST <= times.instant(stamp) <= times.LATEST
