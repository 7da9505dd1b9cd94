"""Whose hours are claimed under an order, however teams were formed, split or relieved afterwards.

One that came in an ordered vehicle or team stays on that order wherever it works, since its agency sent it on that
order. One that came on no order, and joined later, is on it only for the time that it was a member.
"""

from dataclasses import replace

from app.rules.core import times
from app.rules.core.record import first
from app.rules.core.times import NEVER
from app.rules.ordering.orders import Order
from app.rules.resources.changes import TOGETHER_HOURS
from app.rules.resources.shifts import Shift
from app.rules.resources.stays import Stay
from app.rules.resources.time_worked import Worked

Period = tuple[str, str]


def worked_under(order: Order, worked: dict[Stay, Worked]) -> list[Worked]:
    """Returns the time worked in the stay that the order brought about, then in the stays of its members."""
    ordered_id = order.versions[0]["id"]
    top = next((stay for stay in worked if any(step["id"] == ordered_id for step in stay.tour["steps"])), None)
    if top is None:
        return []
    found = [worked[top]]
    for stay, each in worked.items():
        if stay is top or not stay.memberships:
            continue
        sent_with = _sent_with(stay)
        if sent_with is top:
            found.append(each)
        elif sent_with is None and (periods := _periods_in(top, stay, [])):
            found.append(replace(each, shifts=_within(each.shifts, periods)))
    return found


def _sent_with(stay: Stay) -> Stay | None:
    """Returns the ordered stay that it came as, or came in; None if it came on no order."""
    passed = []
    while not first(stay.tour["steps"], "ordered"):
        if not stay.memberships or stay in passed:
            return None
        span, parent = stay.memberships[0]
        if span.start > times.later(stay.spans[0].start, hours=TOGETHER_HOURS):
            return None
        passed.append(stay)
        stay = parent
    return stay


def _periods_in(top: Stay, stay: Stay, passed: list[Stay]) -> list[Period]:
    """Lists the times that it spent in the ordered stay, or in anything that is on that order."""
    periods = []
    theirs: dict[Stay, list[Period]] = {}
    for span, parent in stay.memberships:
        if parent not in theirs:
            theirs[parent] = _time_on_the_order(top, parent, [*passed, stay])
        for start, end in theirs[parent]:
            periods.append((max(start, span.start), min(end, span.end or NEVER)))
    return [(start, end) for start, end in periods if start < end]


def _time_on_the_order(top: Stay, stay: Stay, passed: list[Stay]) -> list[Period]:
    sent_with = _sent_with(stay)
    if sent_with is top:
        return [("", NEVER)]
    return [] if sent_with or stay in passed else _periods_in(top, stay, passed)


def _within(shifts: list[Shift], periods: list[Period]) -> list[Shift]:
    parts = []
    for shift in shifts:
        for start, end in periods:
            if max(start, shift.start) < min(end, shift.end):
                parts.append(Shift(max(start, shift.start), min(end, shift.end), shift.open and end >= shift.end))
    return parts
