"""The orders, and what was ticked for each, as rows of a list."""

from collections.abc import Iterator
from datetime import datetime

from app.rules.core import times
from app.rules.core.record import Step, first, last, steps_of
from app.rules.demob.export_rows import Rows
from app.rules.ordering.checklists import Checklist, ticks
from app.rules.ordering.mobilization import Mobilization
from app.rules.ordering.orders import STATES, Order
from app.rules.resources.presence import happened
from app.rules.resources.progress import RELEASES

_TERMS = {
    "number": "Order",
    "tracking": "Tracking number",
    "request_number": "Request",
    "state_number": "State's number",
    "name": "Resource",
    "agency": "Agency",
    "kind": "Kind",
    "type": "Type",
    "personnel": "People ordered",
    "county_name": "Sending county",
    "assigned_county_name": "County assignment",
    "receiving_agency": "Receiving agency",
    "report_to": "Report to",
    "period": "Period ordered",
}
_MILESTONES = ("Ordered", "Report by", "Departed", "Checked in", "Released", "Home", "Cancelled")
_PERIOD = ("Deployment began", "Deployment ended", "Minutes deployed")
# The checklist, the member or vehicle, the item, the result, and the step that recorded it.
_Tick = tuple[str, str | None, str, str, Step]


def orders(ordering: Mobilization, zone: str) -> Rows:
    """Returns a row of headings, then a row for each order with its terms, state and times."""
    rows: Rows = [[*_TERMS.values(), "State", "Amendments", *_MILESTONES, *_PERIOD, "Time zone"]]
    for order in ordering.orders:
        terms = [order.terms.get(name) for name in _TERMS]
        milestones = [times.wall_clock(at, zone) for at in _milestones(order)]
        rows.append([*terms, STATES[order.state], order.amendments, *milestones, *_period(order, zone), zone])
    return rows


def _milestones(order: Order) -> list[str | None]:
    """Returns the order's time for each heading of _MILESTONES."""
    checked_in_at, _ = order.deployment
    released = first(order.steps, *RELEASES)
    home = first(order.steps, "arrived_home") or last(order.steps, "back_at_base")
    return [
        order.versions[0]["at"],
        order.terms.get("report_at"),
        order.departure_time,
        checked_in_at,
        happened(released) if released else None,
        happened(home) if home else None,
        happened(order.cancelled) if order.cancelled else None,
    ]


def _period(order: Order, zone: str) -> list[datetime | int | None]:
    """Returns the order's cell for each heading of _PERIOD."""
    began, ended = order.deployment
    if not began or not ended:
        return [times.wall_clock(began, zone), None, None]
    elapsed = times.instant(ended) - times.instant(began)
    return [times.wall_clock(began, zone), times.wall_clock(ended, zone), round(elapsed.total_seconds() / 60)]


def checklists(ordering: Mobilization, zone: str) -> Rows:
    """Returns a row of headings, then a row for each item that was checked. A tick that was taken back has none."""
    rows: Rows = [
        ["Order", "Resource", "Checklist", "Member or vehicle", "Item", "Result", "Note", "By", "When", "Time zone"]
    ]
    lists = ordering.directory.checklists
    for order in ordering.orders:
        for title, about, item, result, step in (*_verified(order, lists), *_ticked(order, lists)):
            signed = [step["data"].get("note"), step["by"], times.wall_clock(step["at"], zone), zone]
            rows.append([order.number, order.terms["name"], title, about, item, result, *signed])
    return rows


def _verified(order: Order, lists: dict[str, Checklist]) -> Iterator[_Tick]:
    """Yields what each verified member has or lacks."""
    titles = {}
    for checklist in lists.values():
        if checklist.per == "member":
            for item in checklist.items:
                titles[item] = checklist.title
    for member in order.crew:
        step = member.verified
        if not step:
            continue
        results = dict.fromkeys(step["data"].get("has", []), "Has") | dict.fromkeys(member.lacks, "Lacks")
        for item, result in results.items():
            yield titles.get(item, "Members"), member.name, item, result, step


def _ticked(order: Order, lists: dict[str, Checklist]) -> Iterator[_Tick]:
    """Yields what is ticked for the order and its vehicles, checklist by checklist."""
    begun = []
    for step in steps_of(order.steps, "item_ticked"):
        checklist_and_vehicle = (step["data"]["checklist"], step["data"].get("vehicle", ""))
        if checklist_and_vehicle not in begun:
            begun.append(checklist_and_vehicle)
    for key, vehicle in begun:
        title = lists[key].title if key in lists else key
        for item, step in ticks(order.steps, key, vehicle).items():
            yield title, vehicle or None, item, "Done", step
