"""What in an incident's ordering needs a person."""

from collections.abc import Iterator

from app.desk.common import context
from app.desk.common.action_item import Need
from app.desk.common.formatting import plural, when
from app.desk.common.permissions import may_open
from app.desk.ordering.current import awaited, closed_words, ordered_teams, ordering, uses_ordering
from app.rules.claims import claim as claims
from app.rules.core import times
from app.rules.core.record import AT_THE_INCIDENT
from app.rules.ordering.mobilization import Request
from app.rules.ordering.orders import Order
from app.rules.resources.headcount import Teams
from app.store import records


def of_orders() -> Iterator[Need]:
    """People whom the desk may be wrong about."""
    for order in ordering().orders if uses_ordering() else []:
        for need in _of_order(order, ordered_teams()):
            yield need.at("See the order", "orders.page", number=order.number)


def of_the_office(now: str) -> Iterator[Need]:
    if not uses_ordering() or not may_open("requests.board"):
        return
    if (activation := ordering().activation) and activation.state == "asked" and may_open("activation.decide"):
        yield Need(
            "A request to activate the plan awaits a decision", "Nothing can be ordered until then.", symbol="truck"
        ).at("See it", "activation.page")
    for asked in ordering().requests:
        need = _of_request(asked, now) if ordering().is_active else _while_not_active(asked)
        if need:
            yield need.at("See it", "requests.page", request_id=asked.id)
    if may_open("claims.page"):
        zone = context.incident().zone
        operations = records.plan(context.incident().id)["operations"]
        built = claims.build(ordering(), list(ordered_teams().every.values()), zone, now, operations)
        for claim in claims.due_soon(built, times.local(now, zone).date()):
            what = f"The claim of {claim.claimant} on {claim.aided} must be served by {claim.deadline:%b %d}"
            yield Need(what, "A claim is lost 60 days after its earliest cost.", symbol="file-text").at(
                "Claims", "claims.page"
            )


def _of_order(order: Order, teams: Teams) -> Iterator[Need]:
    name = order.terms["name"]
    if order.state == "turned_back":
        yield Need(
            f"{name} left on {order.number}, which is cancelled",
            "Tell its leader, and follow it home.",
            symbol="truck",
            grave=True,
        )
    elif order.is_open and ordering().closing:
        yield Need(f"{name} is not home from {order.number}", f"{closed_words()} Follow it home.", symbol="truck")
    if order.is_short_staffed:
        what = (
            f"{name} is coming with {order.fields['personnel']} of the {order.terms['least_personnel']} people it needs"
        )
        yield Need(what, "Ask its county to fill the crew, or cancel the order.", symbol="users")
    if order.state != "checked_in":
        return
    if order.cancelled and "no_order" in teams.every[order.subject]["flags"]:
        remedy = "Send it home, or reinstate the order."
        yield Need(f"{name} has checked in on {order.number}, which was cancelled", remedy, symbol="truck")
    for member in (each for each in order.crew if not each.vehicle):
        found = teams.by_id.get(member.id)
        if member.lacks and found and found["presence"] in AT_THE_INCIDENT:
            remedy = f"Marked at departure: {', '.join(member.lacks)}. If they did not come, void the check-in."
            yield Need("Checked in, but was to be replaced", remedy, found)
    if unseen := [member.name for member in awaited(order)]:
        remedy = f"{', '.join(unseen)}. Check them in, or change the crew."
        need = Need(f"{len(unseen)} of the crew of {name} not checked in by name", remedy, symbol="users")
        yield need.at("Check them in", "crew_arrival.page", number=order.number)


def _while_not_active(asked: Request) -> Need | None:
    if not ordering().is_stranded(asked):
        return None
    late = ordering().came_after_closing(asked.document["steps"][0])
    what = f"Request {asked.fields['number']} from {asked.fields.get('county_name')}"
    what += " came in while the plan is not active" if late else " is still waiting, and the plan is not active"
    return Need(what, f"{closed_words()} Call the county, then deny the request or activate the plan.", symbol="truck")


def _of_request(asked: Request, now: str) -> Need | None:
    number = f"{asked.fields['number']} from {asked.fields.get('county_name')}"
    if asked.verdict == "asked":
        return Need(f"Request {number} awaits a decision", "Approve, amend or deny it.", symbol="truck")
    due = max((inquiry["fields"]["deadline"] for inquiry in asked.inquiries), default="")
    if asked.unfilled and due < now:
        remedy = (
            f"Answers were due at {when(due)}. Fill it, or ask again." if due else "Ask counties what they can send."
        )
        return Need(f"{plural(asked.unfilled, 'resource')} unfilled on request {number}", remedy, symbol="truck")
    return None
