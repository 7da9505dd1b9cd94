"""In, Out and "Not coming back" at the desk. The buttons and the scanner both go through `record`."""

from dataclasses import dataclass, field
from typing import Any

from flask import Blueprint, request, url_for
from flask.typing import ResponseReturnValue

from app.actions import copies
from app.actions.ordering import arriving
from app.desk.common import context
from app.desk.common.formatting import when
from app.desk.common.permissions import gatekeepers
from app.desk.common.return_address import way_back
from app.desk.resources import clicks, gate_answer
from app.desk.resources.board import active_racks
from app.desk.resources.gate_answer import Outcome
from app.desk.resources.membership import leadership, membership_of
from app.rules.core.record import GONE, Resource, first, name_of, steps_of
from app.rules.demob import holds
from app.rules.engine.fold import blank_resource
from app.rules.engine.kinds import KINDS
from app.rules.ordering import orders
from app.rules.ordering.orders import Order
from app.rules.resources import gate
from app.rules.resources.board import Racks
from app.rules.resources.headcount import Teams, is_one_person
from app.rules.resources.progress import ARRIVALS
from app.rules.resources.self_reports import unconfirmed
from app.store import clock, log, records
from app.store.log import Draft
from app.store.overview_cache import teams_of

blueprint = Blueprint("gate", __name__)


@dataclass(frozen=True)
class Scan:
    """What a scanner read, beside whose it is."""

    # What the code says of its holder.
    fields: dict[str, Any] = field(default_factory=dict)
    tag: str = ""
    order: Order | None = None


@blueprint.post("/gate/<any(in, out, gone):way>")
@gatekeepers
def move(way: str) -> ResponseReturnValue:
    """`r` names each resource, and `back` is the page of the button."""
    subjects = request.values.getlist("r")
    outcome = record(way, subjects, team=request.values.get("team", ""))
    if not subjects:
        outcome.notes.append("Tick a resource first.")
    return gate_answer.show(outcome, way_back(url_for("master_list.page")))


def record(way: str, subjects: list[str], scan: Scan | None = None, *, team: str = "") -> Outcome:
    """Saves `in`, `out` or `gone` for each resource and those who go with it, as one click.

    A scan is always recorded, since it happened. A button may be on an old page, so one that no longer applies
    saves nothing and says why. `team` is the team or vehicle that someone from the roster joins.
    """
    outcome = Outcome()
    if way == "gone" and context.leaves_by_ics221():
        way = "out"
        outcome.notes.append("People leave this incident by ICS 221, so Demobilization checks them out.")
    drafts: list[Draft] = []
    with log.exclusive(context.incident().id):
        teams, racks, moved = teams_of(context.incident().id, subjects), active_racks(), set[str]()
        for top in _chosen(teams, subjects, scan):
            if top["id"] in moved:
                continue
            if scan is None and (reason := _why_not(way, top)):
                outcome.notes.append(reason)
                continue
            if way == "in":
                made = coming_in(teams, top, racks, scan or Scan(), team)
            else:
                made = [_going_out(way, each, scan) for each in gate.along(teams, top, racks)]
            drafts += [draft for draft in made if draft.subject not in moved]
            moved.update(draft.subject for draft in made)
        if drafts:
            outcome.click = clicks.save(copies.marked(teams, drafts))
    return outcome


def _chosen(teams: Teams, subjects: list[str], scan: Scan | None) -> list[Resource]:
    """The resources that the ids stand for, with each team or vehicle before its members."""
    chosen = []
    for subject in subjects:
        if known := teams.every.get(teams.survivor(subject)):
            chosen.append(known)
        elif scan or records.holder(subject):
            chosen.append(blank_resource(subject))
    depths = {resource["id"]: depth for _, _, resource, depth in teams.in_order()}
    return sorted(chosen, key=lambda resource: depths.get(resource["id"], 0))


def _why_not(way: str, top: Resource) -> str:
    """Says why a button saves nothing for this resource; empty if it does."""
    name, presence = details_of(top, Scan())["name"], top["presence"]
    if way == "in":
        return ""
    if presence == "expected" or top["stage"] == "struck":
        return f"{name} has not come, so nothing was saved for them."
    if presence == "gone":
        return f"{name} is already checked out."
    if way == "out" and presence == "off_site":
        return f"{name} is already out, since {when(gate.since(top))}."
    return ""


def coming_in(teams: Teams, top: Resource, racks: Racks, scan: Scan, team: str = "") -> list[Draft]:
    """Lists the entries that let in a resource and those who come with it."""
    may_check_in = KINDS["checked_in"].may_write(context.account().roles, {})
    order = scan.order or _open_order(top)
    if may_check_in and order and not first(order.steps, "checked_in"):
        return arriving.drafts(context.incident(), order)
    if may_check_in and order and unconfirmed(steps_of(order.steps, "checked_in")):
        # Its leader gave the number at a poster, which names nobody. The order's scan adds the crew within that number.
        _, *crew = arriving.drafts(context.incident(), order)
        return [Draft("seen", top["id"], {}), *crew]
    drafts = []
    for each in gate.along(teams, top, racks):
        kind = gate.kind_of_in(each)
        if kind != "checked_in":
            drafts.append(Draft(kind, each["id"], _movement_data(each)))
        elif not may_check_in:
            # It is counted all the same, and flagged for a recorder.
            drafts.append(Draft("seen", each["id"], {"name": details_of(each, scan)["name"]}))
        elif each is top:
            joined = membership_of(team) if team else {}
            data = {**details_of(top, scan), **joined, "tag": scan.tag}
            drafts += [Draft(kind, top["id"], data), *leadership(data)]
        else:
            drafts.append(Draft(kind, each["id"], {"name": name_of(each)} | gate.returning_fields(each, True)))
    return drafts


def _open_order(resource: Resource) -> Order | None:
    """The order on which it is coming, if it has not come."""
    sent = list(orders.of_tour(resource["id"], resource))
    return sent[-1] if sent and sent[-1].state in ("ordered", "en_route") else None


def details_of(resource: Resource, scan: Scan) -> dict[str, Any]:
    """What its check-in says. A tag has room for little, so it speaks only for one of whom nothing is known."""
    holder = records.holder(resource["id"])
    details: dict[str, Any] = {"name": name_of(resource)}
    if resource["stage"] in GONE:
        details |= gate.returning_fields(resource, with_its_team=False)
    if holder and "name" in holder["fields"]:
        details |= holder["fields"]
    elif not first(resource["steps"], *ARRIVALS):
        details |= scan.fields
    return details


def _going_out(way: str, resource: Resource, scan: Scan | None) -> Draft:
    kind = "checked_out" if way == "gone" else holds.kind_of_out(resource, clock.now())
    if scan and "name" not in resource["fields"]:
        return Draft(kind, resource["id"], {"name": details_of(resource, scan)["name"]})
    data = _movement_data(resource)
    if way == "gone" and resource["presence"] == "off_site":
        # One that is out already left when it went out.
        data["happened_at"] = gate.since(resource)
    return Draft(kind, resource["id"], data)


def _movement_data(resource: Resource) -> dict[str, Any]:
    """A phone that has not synced may know of more members than the desk does."""
    return {} if is_one_person(resource["fields"]) else {gate.WITH_MEMBERS: True}
