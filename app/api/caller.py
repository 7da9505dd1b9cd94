"""The phone behind a request."""

from flask import request

from app.access import coming_along, phones
from app.api.errors import refuse
from app.store.editions import Look


def caller() -> phones.Phone:
    """A revoked phone still gets this far, to hand in what it had queued."""
    token = _token()
    return _admitted(phones.by_token(token) if token else None)


def caller_with_a_look() -> tuple[phones.Phone, Look | None]:
    """Returns the caller, and a look at its incident unless the server has only now taken it back."""
    found = phones.looking(_token())
    if found is None:
        return caller(), None
    phone, look = found
    return _admitted(phone), look


def _token() -> str:
    given = request.authorization
    return given.token if given and given.type == "bearer" and given.token else ""


def _admitted(phone: phones.Phone | None) -> phones.Phone:
    if phone is None or phone.standing == "signed_out":
        refuse(401, "unknown_token", "The server does not know this phone. Join again with an invite.")
    return coming_along.arrive(phone)


def active_caller() -> phones.Phone:
    if (phone := caller()).standing == "revoked":
        refuse(403, "revoked", "This phone was revoked.")
    return phone


def refuse_unless_a_recorder(roles: frozenset[str]) -> None:
    """A list is a recorder's work, so it gets into an incident only where a recorder could have typed it."""
    if "recorder" not in roles:
        refuse(403, "not_a_recorder", "Only a Gate invite can add a list. Ask the Resources Unit for one.")
