"""What Muster fills in on each form, from what it already knows.

Each form's function takes what is known of the period, what was typed on that form, and the id of its rack.
"""

from collections.abc import Callable, Iterator

from app.rules.core.record import STAGES, Resource, name_of
from app.rules.core.resource_fields import ResourceFields
from app.rules.core.search import natural
from app.rules.iap import staffing
from app.rules.iap.assigning import Assignments
from app.rules.iap.assignment_list import ics204
from app.rules.iap.known import Known, Values
from app.rules.iap.staffing import Row
from app.rules.iap.worksheet import ics215
from app.rules.ordering import orders
from app.rules.resources.headcount import is_one_person
from app.rules.resources.kinds import STATUSES
from app.rules.resources.person_names import without_rank
from app.rules.resources.resource_kinds import FORMATIONS
from app.rules.resources.team_doubts import leader_of


def ics201(known: Known, own: Values, _rack: str) -> Values:
    """Fills in the Incident Briefing's objectives, organization and resource summary."""
    objectives = own.get("own_objectives") or known.typed("ics202").get("own_objectives")
    return {
        "objectives": objectives,
        "positions": known.positions,
        "resources": list(_resource_summary(known.assigned)),
    }


def _resource_summary(assigned: Assignments) -> Iterator[Row]:
    """Yields a row of the ICS 201's block 10 for each team or single resource."""
    all_orders = orders.of_resources(assigned.teams.by_id.values())
    order_of = {order.subject: order for order in all_orders if order.state != "cancelled"}
    for resource in assigned.teams.roots():
        fields = resource["fields"]
        order = order_of.get(resource["id"])
        yield {
            "kind": _kind_in_words(fields),
            "name": name_of(resource),
            "ordered_at": order.versions[0]["at"] if order else None,
            "eta": fields.get("expected_at"),
            "arrived": "checked_in_at" in fields or resource["id"] in assigned.places,
            "notes": _whereabouts(assigned, resource, order),
        }


def _whereabouts(assigned: Assignments, resource: Resource, order: orders.Order | None) -> str:
    """Says where a resource is: en route, or its rack and status, or else its stage."""
    if order and order.state == "en_route":
        return "En route"
    place = assigned.places.get(resource["id"])
    if place is None:
        return STAGES[resource["stage"]]
    rack_name = assigned.racks.get(place.rack, {}).get("name")
    if rack_name:
        return f"{rack_name}, {STATUSES[place.status]}"
    return STATUSES[place.status]


def _kind_in_words(fields: ResourceFields) -> str:
    """Joins a resource's formation, kind and type, saying nothing twice."""
    kind = fields.get("kind", "")
    formation = FORMATIONS.get(fields.get("formation", ""), "")
    if formation.lower() in kind.lower():
        formation = ""
    type_ = fields.get("type", "")
    if type_.isdigit():
        type_ = f"Type {type_}"
    parts = [part for part in (formation, kind, type_) if part]
    return ", ".join(dict.fromkeys(parts))


def ics202(known: Known, own: Values, _rack: str) -> Values:
    """Fills in the Incident Objectives: the objectives, the site safety plan, and the forms that are included."""
    site_plan = {name: known.typed("ics208").get(name) for name in ("site_plan", "site_plan_at")}
    objectives = own.get("own_objectives") or known.typed("ics201").get("own_objectives")
    return {"objectives": objectives, "included": known.included(), **site_plan}


def ics203(known: Known, _own: Values, _rack: str) -> Values:
    """Fills in the Organization Assignment List: who holds each position, and the racks with their branches."""
    layout = []
    for rack in known.assigned.racks.values():
        layout.append({"name": rack["name"], "kind": rack["kind"], "branch": known.branch_of(rack)})
    return {"positions": known.positions, "layout": layout}


def ics205a(known: Known, own: Values, _rack: str) -> Values:
    """Fills in the Communications List with everyone who has a contact, and those who were typed, sorted by name."""
    holders = [holder for holder in known.holders if "contact" in holder]
    rows = [_holder_contact(holder) for holder in holders]
    listed = {("".join(without_rank(holder["name"])), holder["contact"]) for holder in holders}
    for resource in known.assigned.present:
        fields = resource["fields"]
        if "contact" in fields and ("".join(without_rank(name_of(resource))), fields["contact"]) not in listed:
            rows.append(_resource_contact(resource, leader_of(known.assigned.teams, resource)))
    rows.extend(own.get("others", []))
    return {"contacts": sorted(rows, key=lambda row: natural(row.get("name", "")))}


def _holder_contact(holder: Row) -> Row:
    position = holder["position"]
    if holder.get("rack"):
        position = f"{position}, {holder['rack']}"
    return {"position": position, "name": staffing.shown(holder), "contact": holder["contact"]}


def _resource_contact(resource: Resource, leader: str) -> Row:
    fields = resource["fields"]
    if is_one_person(fields) or not leader:
        return {
            "position": fields.get("assignment") or _kind_in_words(fields),
            "name": name_of(resource),
            "contact": fields["contact"],
        }
    return {"position": f"Leader, {name_of(resource)}", "name": leader, "contact": fields["contact"]}


FILLERS: dict[str, Callable[[Known, Values, str], Values]] = {
    "ics201": ics201,
    "ics202": ics202,
    "ics203": ics203,
    "ics204": ics204,
    "ics205a": ics205a,
    "ics215": ics215,
}
