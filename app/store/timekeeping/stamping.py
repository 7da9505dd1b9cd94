"""Stamps new entries so that they hold their order when the server's clock jumps. Mostly it has nothing to do."""

from collections import defaultdict
from collections.abc import Sequence

from sqlalchemy import select

from app.rules.core import times
from app.rules.core.entry import Entry
from app.rules.core.errors import RefusedError
from app.rules.core.log_time import LogTime
from app.rules.engine import placing, sending
from app.rules.engine.placing import Bearings
from app.rules.engine.sending import SLACK_SECONDS, Moment, Sender
from app.rules.engine.unaccepted import is_report_of_missing
from app.rules.resources.operations import no_operations
from app.store import clock, entry_rows, records, tables
from app.store.database import reading
from app.store.timekeeping.set_backs import is_of_an_incident


def stamped(log: str, outcomes: Sequence[Entry | RefusedError], sender: Sender | None) -> list[Entry | RefusedError]:
    """Returns the same outcomes, with each entry in its place. With no sender, the server made them."""
    entries = [outcome for outcome in outcomes if isinstance(outcome, Entry)]
    operations = records.plan(log)["operations"] if is_of_an_incident(log) else no_operations()
    log_time = LogTime.of(operations)
    went_forward = sender is not None and _went_forward(log, sender, log_time)
    if log_time.set_backs or went_forward or (sender and abs(sender.drift) > SLACK_SECONDS):
        in_doubt = {entry.subject for entry in entries}
    else:
        in_doubt = {entry.subject for entry in entries if is_report_of_missing(entry) or "wrong_clock" in entry.marks}
    if not in_doubt:
        return list(outcomes)
    histories = _histories(log, in_doubt)
    placed = list(outcomes)
    for position, entry in enumerate(outcomes):
        if isinstance(entry, Entry) and entry.subject in in_doubt:
            bearings = Bearings(operations, log_time, histories[entry.subject])
            if sender:
                placed[position] = _from_a_phone(entry, sender, bearings, went_forward)
            else:
                now = Moment(len(log_time.set_backs), entry.received)
                in_place = placing.from_the_server(entry, bearings, position)
                placed[position] = placing.with_its_era(in_place, now, log_time)
    return placed


def _from_a_phone(entry: Entry, sender: Sender, bearings: Bearings, went_forward: bool) -> Entry:
    log_time = bearings.log_time
    moment = _when_made(entry, sender, bearings, went_forward)
    if moment:
        entry = placing.placed_at(entry, bearings.stamp(moment), is_a_guess=moment.is_a_guess)
        entry = placing.with_its_era(entry, moment, log_time)
    if is_report_of_missing(entry) and sending.may_be_stamped_early(entry, sender, log_time):
        return placing.after_unseen_answers(entry, bearings.history)
    return entry


def _when_made(entry: Entry, sender: Sender, bearings: Bearings, went_forward: bool) -> Moment | None:
    """Returns when a phone made an entry, or None if there is no reason to think again."""
    log_time = bearings.log_time
    present = len(log_time.set_backs)
    made = sending.answered_since_a_jump_forward(entry, sender, log_time)
    # A report from another phone that missed the jump may be newer than its stamp, so no answer is moved past one.
    if made and not any(is_report_of_missing(other) and other.at >= entry.claimed for _, other in bearings.history):
        return Moment(present, made)
    made = None
    if went_forward:
        made = sending.after_a_jump_forward(entry, sender)
    elif log_time.locate(sender.last_contact)[0] == present and not log_time.is_ahead(sender.last_contact):
        made = sending.after_an_unseen_set_back(entry, sender)
    if made and log_time.locate(made)[0] == present:
        return Moment(present, made, is_a_guess=True)
    if log_time.set_backs:
        return sending.after_a_set_back(entry, sender, log_time, [each.at for _, each in bearings.history])
    return None


def _went_forward(log: str, sender: Sender, log_time: LogTime) -> bool:
    """Whether the server's clock has gained on the phone's since their last contact.

    Either the server saw it jump, or the log has a gap that long. With neither, it was the phone's clock that moved.
    """
    if sending.missed_jumps_forward(sender, log_time):
        return True
    if sender.drift >= -SLACK_SECONDS:
        return False
    column = tables.entries.c.received
    query = select(column).filter_by(log=log).where(column > sender.last_contact).distinct().order_by(column)
    with reading() as connection:
        arrivals = connection.execute(query).scalars().all()
    previous = sender.last_contact
    for arrival in [*arrivals, clock.now()]:
        gap = times.instant(arrival) - times.instant(previous)
        if gap.total_seconds() >= -sender.drift - sending.ROUNDING_SECONDS:
            return True
        previous = arrival
    return False


def _histories(log: str, subjects: set[str]) -> dict[str, list[tuple[int, Entry]]]:
    """Reads each subject's entries, with their numbers."""
    found: dict[str, list[tuple[int, Entry]]] = defaultdict(list)
    query = select(tables.entries).filter_by(log=log)
    with reading() as connection:
        for row in entry_rows.among(connection, query, tables.entries.c.subject, subjects):
            found[row.subject] += [(row.seq, entry) for entry in entry_rows.from_rows(connection, [row])]
    return found
