"""Activating the plan, and ending it."""

from typing import Any

from app.rules.core.documents import new_id
from app.rules.core.entry import Author
from app.rules.core.errors import RefusedError
from app.rules.core.names import KindName
from app.rules.core.record import AT_THE_INCIDENT, Resource
from app.rules.core.resource_fields import as_fields
from app.rules.ordering.mobilization import Mobilization
from app.rules.resources.progress import is_on_the_road
from app.store import log, mobilization, overview_cache
from app.store.incidents import Incident
from app.store.log import Draft


def ask(incident: Incident, author: Author, situation: dict[str, Any]) -> None:
    """Amends the activation that is open, or else starts another."""
    with log.exclusive():
        still_open = [each.id for each in mobilization.activations(incident.id) if each.state in ("asked", "active")]
        subject = still_open[0] if still_open else new_id("activation")
        log.write(incident.id, author, [Draft("activation_asked", subject, situation)])


def decide(incident: Incident, author: Author, kind: KindName, decision: dict[str, Any]) -> None:
    """`kind` is `activated`, `activation_refused` or `deactivated`."""
    with log.exclusive():
        ordering = mobilization.of(incident)
        activation = ordering.activation
        if activation is None or activation.state != ("active" if kind == "deactivated" else "asked"):
            raise RefusedError("That has been decided already.")
        if kind == "deactivated":
            if away := not_home(incident, ordering):
                names = ", ".join(each["fields"].get("name", "Unnamed") for each in away[:10])
                raise RefusedError(f"Not yet home: {names}{' and others' * (len(away) > 10)}.")
            if activation.decision and decision["decided_at"] < activation.decision["data"]["decided_at"]:
                raise RefusedError("That is before the plan was activated.")
        log.write(incident.id, author, [Draft(kind, activation.id, decision)])


def not_home(incident: Incident, ordering: Mobilization) -> list[Resource]:
    """Whatever is on an open order, and anyone who came with an order and has stayed behind."""
    teams = overview_cache.teams_of(incident.id, ordering.everyone_sent)
    still_open = {order.subject: order for order in ordering.orders if order.is_open}
    away = {s: teams.every[s] | {"fields": as_fields(order.terms)} for s, order in still_open.items()}
    for order in (each for each in ordering.orders if each.state == "home" and each.subject not in still_open):
        members = [member for member, depth in teams.walk(teams.every[order.subject]) if depth]
        members += [teams.by_id[each.id] for each in order.crew if each.id in teams.by_id]
        away |= {member["id"]: member for member in members if _is_still_out(member)}
    return list(away.values())


def _is_still_out(member: Resource) -> bool:
    return member["presence"] in AT_THE_INCIDENT or is_on_the_road(member)
