"""The orders, and what was ticked for each, as rows of a list."""

from collections.abc import Iterator
from datetime import datetime

from app.rules.core import times
from app.rules.core.record import Step, first, last, steps_of
from app.rules.demob.export_rows import Rows
from app.rules.ordering.checklists import Checklist, ticks
from app.rules.ordering.mobilization import Mobilization
from app.rules.ordering.orders import STATES, Order
from app.rules.resources.progress import RELEASES
from app.rules.resources.timeline import happened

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
    rows: Rows = [[*_TERMS.values(), "State", "Amendments", *_MILESTONES, *_PERIOD, "Time zone"]]
    for order in ordering.orders:
        described = [*(order.terms.get(name) for name in _TERMS), STATES[order.state], order.amendments]
        rows.append(
            [*described, *(times.wall_clock(at, zone) for at in _milestones(order)), *_period(order, zone), zone]
        )
    return rows


def _milestones(order: Order) -> list[str | None]:
    steps = order.steps
    home = first(steps, "arrived_home") or last(steps, "back_at_base")
    left, released = last(steps, "departed"), first(steps, *RELEASES)
    after = (happened(step) if step else None for step in (released, home, order.cancelled))
    return [
        order.versions[0]["at"],
        order.terms.get("report_at"),
        left["at"] if left else None,
        order.deployment[0],
        *after,
    ]


def _period(order: Order, zone: str) -> list[datetime | int | None]:
    began, ended = order.deployment
    minutes = round((times.instant(ended) - times.instant(began)).total_seconds() / 60) if began and ended else None
    return [times.wall_clock(began, zone), times.wall_clock(ended if began else None, zone), minutes]


def checklists(ordering: Mobilization, zone: str) -> Rows:
    """A tick that was taken back has no row."""
    rows: Rows = [
        ["Order", "Resource", "Checklist", "Member or vehicle", "Item", "Result", "Note", "By", "When", "Time zone"]
    ]
    lists = ordering.directory.checklists
    for order in ordering.orders:
        for *what, step in (*_verified(order, lists), *_ticked(order, lists)):
            signed = [step["data"].get("note"), step["by"], times.wall_clock(step["at"], zone), zone]
            rows.append([order.number, order.terms["name"], *what, *signed])
    return rows


def _verified(order: Order, lists: dict[str, Checklist]) -> Iterator[_Tick]:
    titles = {item: each.title for each in lists.values() if each.per == "member" for item in each.items}
    for member in order.crew:
        if step := member.verified:
            results = dict.fromkeys(step["data"].get("has", []), "Has") | dict.fromkeys(member.lacks, "Lacks")
            yield from (
                (titles.get(item, "Members"), member.name, item, result, step) for item, result in results.items()
            )


def _ticked(order: Order, lists: dict[str, Checklist]) -> Iterator[_Tick]:
    ticked = (step["data"] for step in steps_of(order.steps, "item_ticked"))
    for key, vehicle in dict.fromkeys((data["checklist"], data.get("vehicle", "")) for data in ticked):
        title = lists[key].title if key in lists else key
        yield from (
            (title, vehicle or None, item, "Done", step) for item, step in ticks(order.steps, key, vehicle).items()
        )
