"""A county's or the office's word that a resource has left, or is home."""

from dataclasses import replace

from app.rules.core.entry import Author
from app.rules.core.names import KindName
from app.rules.demob import teamwork
from app.rules.ordering.orders import Order
from app.rules.resources.progress import is_on_the_road
from app.store import log, overview_cache
from app.store.incidents import Incident
from app.store.log import Draft

_NEXT: dict[str, dict[KindName, str]] = {
    "ordered": {"departed": "It has left"},
    "released": {"arrived_home": "It is home"},
    "turned_back": {"back_at_base": "It is back home"},
}


def offered(order: Order) -> dict[KindName, str]:
    """The kinds of entry that can come next, with their buttons."""
    return _NEXT.get(order.state, {})


def report(incident: Incident, author: Author, order: Order, kind: KindName) -> str:
    """Home covers the members who were released with it, and none who is still at the incident."""
    if kind not in offered(order):
        return "That was recorded already."
    subjects = [order.subject]
    if kind == "arrived_home":
        teams = overview_cache.teams_of(incident.id, subjects)
        top = teams.every[order.subject]
        out = [each for each in teamwork.travelers(teams, top) if each is top or is_on_the_road(each)]
        subjects = [each["id"] for each in teamwork.arriving(out, out)]
    log.write(
        incident.id, replace(author, roles=author.roles | {"leader"}), [Draft(kind, each, {}) for each in subjects]
    )
    return f"{order.terms['name']} is recorded as {'en route' if kind == 'departed' else 'home'}."
