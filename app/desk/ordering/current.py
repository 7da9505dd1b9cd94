"""The ordering of the incident that a page is about."""

from dataclasses import replace
from typing import cast

from flask import abort, g

from app.desk.common import context
from app.desk.common.formatting import when
from app.desk.common.permissions import allow
from app.rules.core.field import Field, tiles
from app.rules.core.names import KindName
from app.rules.core.record import name_of
from app.rules.core.roles import COORDINATORS, ORDERERS
from app.rules.engine.kinds import KINDS
from app.rules.ordering.crew import Member, coming
from app.rules.ordering.mobilization import Mobilization, Request
from app.rules.ordering.orders import Order
from app.rules.resources.headcount import Teams
from app.rules.resources.person_names import same_person
from app.store import mobilization
from app.store.overview_cache import teams_of

orderers = allow(*ORDERERS)
followers = allow(*COORDINATORS, "operations_chief", "planning_chief", "documentation", "demob", "procurement")


def uses_ordering() -> bool:
    incident = context.maybe_incident()
    return bool(incident and mobilization.activations(incident.id))


def ordering() -> Mobilization:
    if "ordering" not in g:
        g.ordering = mobilization.of(context.incident())
    return g.ordering  # type: ignore[no-any-return]


def ordered_teams() -> Teams:
    """Returns the families of all that the orders send."""
    if "ordered_teams" not in g:
        g.ordered_teams = teams_of(context.incident().id, ordering().everyone_sent)
    return cast(Teams, g.ordered_teams)


def awaited(order: Order) -> list[Member]:
    """Lists those on its crew list who have not been checked in, while the ordered resource is here."""
    if order.state != "checked_in":
        return []
    teams = ordered_teams()
    aboard = [name_of(member) for member, _ in teams.walk(teams.every[order.subject]) if member["stage"] != "expected"]
    unseen = []
    for member in coming(order.steps):
        has_come = member.id in teams.every and teams.every[member.id]["stage"] != "expected"
        if not has_come and not any(same_person(member.name, name) for name in aboard):
            unseen.append(member)
    return unseen


def closed_words() -> str:
    """Says that the plan was de-activated or refused, and when. Empty if it is active or asked for."""
    closing = ordering().closing
    if closing is None:
        return ""
    at = when(closing["data"]["decided_at"])
    if closing["kind"] == "deactivated":
        return f"The plan was de-activated at {at}."
    return f"Activation of the plan was refused at {at}."


def request_of(request_id: object) -> Request:
    found = (each for each in ordering().requests if each.id == str(request_id))
    return next(found, None) or abort(404, "This incident has no such request.")


def order_of(number: str) -> Order:
    return ordering().order(number) or abort(404, "This incident has no such order.")


def typed(kind: KindName, *but: str) -> list[Field]:
    """The fields of that kind that a person types."""
    return [field for field in KINDS[kind].fields if field.group and field.name not in but]


def with_kinds(field: Field) -> Field:
    """A table whose Kind column offers the kinds that the office has typed."""
    kinds = tiles(*ordering().directory.kinds)
    return replace(field, columns=tuple(replace(c, choices=kinds) if c.name == "kind" else c for c in field.columns))
