"""The ordering of the incident that a page is about."""

from flask import abort, g

from app.desk import where
from app.rules.mobilization import Mobilization, Request
from app.rules.orders import Order
from app.store import mobilization


def uses_ordering() -> bool:
    incident = where.maybe_incident()
    return bool(incident and mobilization.activations(incident.id))


def ordering() -> Mobilization:
    if "ordering" not in g:
        g.ordering = mobilization.of(where.incident())
    return g.ordering  # type: ignore[no-any-return]


def request_of(request_id: object) -> Request:
    found = (each for each in ordering().requests if each.id == str(request_id))
    return next(found, None) or abort(404, "This incident has no such request.")


def order_of(number: str) -> Order:
    return ordering().order(number) or abort(404, "This incident has no such order.")
