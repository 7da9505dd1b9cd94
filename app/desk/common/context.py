"""Who is signed in, and which incident they are looking at."""

from dataclasses import replace
from typing import Any

from flask import Flask, abort, g, session

from app.access import accounts, sessions
from app.access.accounts import Account
from app.rules.core.record import Resource
from app.rules.engine.privacy import Detail, Where, withheld_from
from app.store import gate_settings, incidents, records
from app.store.incidents import Incident


def register(app: Flask) -> None:
    @app.url_value_preprocessor
    def take_incident(_endpoint: str | None, values: dict[str, Any] | None) -> None:
        g.incident_id = str(values.pop("incident_id")) if values and "incident_id" in values else None

    @app.url_defaults
    def add_incident(endpoint: str, values: dict[str, Any]) -> None:
        if "incident_id" not in values and app.url_map.is_endpoint_expecting(endpoint, "incident_id"):
            values["incident_id"] = incident().id


def signed_in() -> Account | None:
    if "account" not in g:
        g.account = _account_of_session()
    return g.account  # type: ignore[no-any-return]


def _account_of_session() -> Account | None:
    if not sessions.is_live(session.get("id")):
        return None
    found = accounts.find(session.get("account", ""))
    # A new password ends every session that began with the old one.
    if found and found.active and session.get("proof") == _proof(found):
        return found
    return None


def at_incident() -> Account | None:
    """The signed-in account, with its roles at the present incident."""
    if "account_here" not in g:
        found, here = signed_in(), maybe_incident()
        g.account_here = replace(found, roles=accounts.roles_at(found, here.id)) if found and here else found
    return g.account_here  # type: ignore[no-any-return]


def account() -> Account:
    """On an incident's pages it has its roles there, and on the server's own pages its usual ones."""
    return (at_incident() if g.get("incident_id") else signed_in()) or abort(401)


def withheld(where: Where) -> frozenset[Detail]:
    """Returns the private details that the signed-in account may not read on pages, or on paperwork."""
    return withheld_from(account().roles, where)


def open_incidents() -> list[Incident]:
    """Those at which the account has a role. An administrator sees them all, to give roles out."""
    me = signed_in()
    special = accounts.special_roles(me) if me else {}
    return [each for each in incidents.newest_first() if me and (me.admin or special.get(each.id, me.roles))]


def start_session(started: Account) -> None:
    """Signs this browser in, and ends the session that it had."""
    # After a change of password, the forms that this account has open must still save.
    token = session.get("csrf_token") if session.get("account") == started.id else None
    end_session()
    if token:
        session["csrf_token"] = token
    session.update(id=sessions.new_id(), account=started.id, proof=_proof(started))


def end_session() -> None:
    """Signs this browser out, and with it any copy of its cookie. The cookie goes even if the server cannot write."""
    ending = session.get("id")
    session.clear()
    sessions.end(ending)


def _proof(of: Account) -> str:
    return of.password_hash.split("$")[1]


def maybe_incident() -> Incident | None:
    """The incident in the address; on other pages, the one last visited or else the newest."""
    if "incident" not in g:
        if named := g.get("incident_id"):
            g.incident = incidents.find(named)
            if g.incident and signed_in() and session.get("incident") != named:
                session["incident"] = named
        else:
            g.incident = min(open_incidents(), key=lambda each: each.id != session.get("incident"), default=None)
    return g.incident  # type: ignore[no-any-return]


def incident() -> Incident:
    return maybe_incident() or abort(404, "There is no such incident on this server.")


def leaves_by_ics221() -> bool:
    """Whether people leave the present incident by ICS 221, and not at the gate."""
    if "by_ics221" not in g:
        g.by_ics221 = gate_settings.by_ics221(incident().id)
    return bool(g.by_ics221)


def resource(subject: object) -> Resource:
    return records.resource(incident().id, str(subject)) or abort(404, "This incident has no such resource.")
