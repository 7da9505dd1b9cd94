"""A county's or the office's word that a resource has left, or is home."""

from dataclasses import replace

from app.rules.core.entry import Author
from app.rules.core.names import KindName
from app.rules.core.record import Resource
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


def party(incident: Incident, order: Order) -> list[Resource]:
    """Lists the ordered resource, and then the members that travel with it."""
    teams = overview_cache.teams_of(incident.id, [order.subject])
    return teamwork.travelers(teams, teams.every[order.subject])


def covered(incident: Incident, order: Order, kind: KindName) -> list[Resource]:
    """Lists those whom a report is for. Home covers the members who were released with it, and no other."""
    top, *members = party(incident, order)
    if kind != "arrived_home":
        return [top]
    out = [top, *filter(is_on_the_road, members)]
    return teamwork.arriving(out, out)


def report(incident: Incident, author: Author, order: Order, kind: KindName) -> str:
    """Records the next step of an order, and says so."""
    if kind not in offered(order):
        return "That was recorded already."
    subjects = [each["id"] for each in covered(incident, order, kind)]
    log.write(
        incident.id, replace(author, roles=author.roles | {"leader"}), [Draft(kind, each, {}) for each in subjects]
    )
    return f"{order.terms['name']} is recorded as {'en route' if kind == 'departed' else 'home'}."
