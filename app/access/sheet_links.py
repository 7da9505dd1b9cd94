"""The private link to one daily sheet. It lets its bearer read and sign that sheet, for a day."""

from hashlib import sha256

from itsdangerous import BadData, URLSafeSerializer

from app.access.keys import derived_secret
from app.rules.core import times
from app.store import clock, incidents
from app.store.incidents import Incident

PATH = "/sign/"
HOURS = 24


def link(server: str, incident: str, sheet: str) -> str:
    token = _serializer().dumps([incident, sheet, times.later(clock.now(), hours=HOURS)])
    return f"{server.rstrip('/')}{PATH}{token}"


def resolve(token: str) -> tuple[Incident, str] | None:
    """Returns the incident and the sheet's id; None if the link is not this server's, or has ended."""
    try:
        incident_id, sheet, ends = _serializer().loads(token)
    except BadData:
        return None
    incident = incidents.find(incident_id)
    if incident is None or ends < clock.now():
        return None
    return incident, sheet


def _serializer() -> URLSafeSerializer:
    return URLSafeSerializer(derived_secret("sheet links"), signer_kwargs={"digest_method": sha256})
