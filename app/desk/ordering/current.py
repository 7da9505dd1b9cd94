"""The ordering of the incident that a page is about."""

from dataclasses import replace

from flask import abort, g

from app.desk.common import context
from app.desk.common.formatting import when
from app.desk.common.permissions import allow
from app.rules.core.field import Field, tiles
from app.rules.core.names import KindName
from app.rules.core.roles import COORDINATORS, ORDERERS
from app.rules.engine.kinds import KINDS
from app.rules.ordering.mobilization import Mobilization, Request
from app.rules.ordering.orders import Order
from app.store import mobilization

orderers = allow(*ORDERERS)
followers = allow(*COORDINATORS, "operations_chief", "planning_chief", "documentation", "demob", "procurement")


def uses_ordering() -> bool:
    incident = context.maybe_incident()
    return bool(incident and mobilization.activations(incident.id))


def ordering() -> Mobilization:
    if "ordering" not in g:
        g.ordering = mobilization.of(context.incident())
    return g.ordering  # type: ignore[no-any-return]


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
