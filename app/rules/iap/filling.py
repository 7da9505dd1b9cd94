"""What Muster fills in on each form, from what it already knows."""

from collections.abc import Callable, Iterator

from app.rules.core.record import STAGES, Resource, name_of
from app.rules.core.search import natural, plain
from app.rules.iap import staffing
from app.rules.iap.assigning import Assignments
from app.rules.iap.assignment_list import ics204
from app.rules.iap.known import Known, Values
from app.rules.iap.staffing import Row
from app.rules.iap.worksheet import ics215
from app.rules.ordering import orders
from app.rules.resources.headcount import is_one_person
from app.rules.resources.kinds import STATUSES
from app.rules.resources.resource_kinds import FORMATIONS


def ics201(known: Known, own: Values, _rack: str) -> Values:
    objectives = own.get("own_objectives") or known.typed("ics202").get("own_objectives")
    return {"objectives": objectives, "positions": known.positions, "resources": list(_summary(known.assigned))}


def _summary(assigned: Assignments) -> Iterator[Row]:
    standing = orders.of_resources(assigned.teams.by_id.values())
    ordered = {order.subject: order for order in standing if order.is_open or order.state == "home"}
    for resource in assigned.teams.roots():
        fields, order, place = resource["fields"], ordered.get(resource["id"]), assigned.places.get(resource["id"])
        where = (
            [assigned.racks.get(place.rack, {}).get("name"), STATUSES[place.status]]
            if place
            else [STAGES[resource["stage"]]]
        )
        yield {
            "kind": _kind(fields),
            "name": name_of(resource),
            "ordered_at": order.versions[0]["at"] if order else None,
            "eta": fields.get("expected_at"),
            "arrived": "checked_in_at" in fields or place is not None,
            "notes": ", ".join(filter(None, ["En route"] if order and order.state == "en_route" else where)),
        }


def _kind(fields: Values) -> str:
    size = f"Type {fields['type']}" if fields.get("type", "").isdigit() else fields.get("type")
    formation, kind = FORMATIONS.get(fields.get("formation", ""), ""), fields.get("kind", "")
    parts = (None if formation.lower() in kind.lower() else formation, kind, size)
    return ", ".join(dict.fromkeys(filter(None, parts)))


def ics202(known: Known, own: Values, _rack: str) -> Values:
    site_plan = {name: known.typed("ics208").get(name) for name in ("site_plan", "site_plan_at")}
    objectives = own.get("own_objectives") or known.typed("ics201").get("own_objectives")
    return {"objectives": objectives, "included": known.included(), **site_plan}


def ics203(known: Known, _own: Values, _rack: str) -> Values:
    layout = [
        {"name": r["name"], "kind": r["kind"], "branch": known.branch_of(r)} for r in known.assigned.racks.values()
    ]
    return {"positions": known.positions, "layout": layout}


def ics205a(known: Known, own: Values, _rack: str) -> Values:
    held = [
        {
            "position": ", ".join(filter(None, [h["position"], h.get("rack")])),
            "name": staffing.shown(h),
            "contact": h["contact"],
        }
        for h in known.holders
        if "contact" in h
    ]
    listed = {(plain(h["name"]), h["contact"]) for h in known.holders if "contact" in h}
    present = (r for r in known.assigned.present if "contact" in r["fields"])
    others = [_contact(r) for r in present if (plain(name_of(r)), r["fields"]["contact"]) not in listed]
    return {"contacts": sorted([*held, *others, *own.get("others", [])], key=lambda row: natural(row.get("name", "")))}


def _contact(resource: Resource) -> Row:
    fields = resource["fields"]
    if is_one_person(fields) or "leader" not in fields:
        return {
            "position": fields.get("assignment") or _kind(fields),
            "name": name_of(resource),
            "contact": fields["contact"],
        }
    return {"position": f"Leader, {name_of(resource)}", "name": fields["leader"], "contact": fields["contact"]}


FILLERS: dict[str, Callable[[Known, Values, str], Values]] = {
    each.__name__: each for each in (ics201, ics202, ics203, ics204, ics205a, ics215)
}
