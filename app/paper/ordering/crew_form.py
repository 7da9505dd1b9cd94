"""The Deployed Resource Information: the leader and crew, with their cell numbers."""

from app.paper.common.phrases import kind_and_type
from app.paper.kit.preparer import Preparer
from app.paper.ordering import wording
from app.paper.ordering.layout import Letterhead, Paper, banner, labelled, printed, prose, section, table
from app.rules.core.record import last
from app.rules.core.resource_fields import as_fields
from app.rules.core.search import plain
from app.rules.ordering.crew import Member
from app.rules.ordering.mobilization import Mobilization
from app.rules.ordering.orders import Order
from app.store.incidents import Incident

TITLE = "Deployed Resource Information"
_COLUMNS = {"Full name": 60, "Cell phone number": 40}
_BLANK_LINES = 14


def render(incident: Incident, ordering: Mobilization, orders: list[Order], preparer: Preparer) -> bytes:
    """With no orders, a blank form."""
    head = Letterhead(incident, ordering.directory.office, preparer)
    return printed(TITLE, [paper(head, order) for order in orders] or [paper(head, None)])


def paper(head: Letterhead, order: Order | None) -> Paper:
    leader, others = _people(order) if order else (["", ""], [])
    vehicles = wording.commas(*(member.name for member in order.crew if member.vehicle)) if order else ""
    urgent = banner("URGENT", f"Return this to the {head.office['center']} without delay")
    handing_in = (
        "Before you leave, give this form to your County Fire Coordinator, who passes it to the Planning Section of "
        f"the {head.office['center']}{wording.by_email_or_fax(head.office)}. "
        "It then goes to staging, to be kept with your T-card."
    )
    body = [
        banner("CANCELLED", "This order no longer stands") if order and order.cancelled else urgent,
        *labelled(_resource(order) | {"6. Leader's name": leader[0], "7. Leader's cell phone": leader[1]}, 32),
        *labelled({"Vehicles": vehicles} if vehicles else {}, 32),
        section("Other personnel"),
        *table(_COLUMNS, others, len(others) + 2 if others else _BLANK_LINES),
        prose(handing_in),
    ]
    return head.paper(TITLE, order.number if order else "", body)


def _resource(order: Order | None) -> dict[str, str | None]:
    terms = order.terms if order else {}
    return {
        "1. Agency": terms.get("agency"),
        "2. Resource tracking #": terms.get("tracking"),
        "3. Order #": terms.get("number"),
        "4. Kind and type": kind_and_type(as_fields(terms)),
        "5. Unit identifier": terms.get("name"),
    }


def _people(order: Order) -> tuple[list[str], list[list[str]]]:
    """The leader's line and the others'. Without a crew list, the first to be scanned need not be the leader."""
    lines = [[_named(order, member), _cell_number(order, member)] for member in order.crew if not member.vehicle]
    if lines and last(order.steps, "crew_listed"):
        return lines[0], lines[1:]
    fields = order.tour["fields"]
    leader = fields.get("leader", order.terms["name"] if order.terms.get("staff") else "")
    return [leader, fields.get("contact", "")], [line for line in lines if line[0] != leader]


def _named(order: Order, member: Member) -> str:
    note = "to be replaced" if member.lacks else order.ride_of(member)
    return f"{member.name} ({note})" if note else member.name


def _cell_number(order: Order, member: Member) -> str:
    """A scanned tag may spell the name otherwise than the crew list."""
    listing = last(order.steps, "crew_listed")
    ids = (member.id, member.verified["data"].get("listed") if member.verified else None)
    listed = [row["name"] for row in (listing["data"]["crew"] if listing else []) if row["id"] in ids]
    numbers = {plain(name): number for name, number in order.cell_numbers.items()}
    return numbers.get(plain(listed[0] if listed else member.name), "")
