"""The private link on a leader's ICS 221. It lets its holder report for that one resource, for that one tour."""

import hmac
from base64 import urlsafe_b64decode, urlsafe_b64encode
from uuid import UUID

from app.access.keys import lasting_secret
from app.rules.core.record import Resource
from app.store import incidents, records
from app.store.incidents import Incident

_ID_BYTES = 16
_PROOF_BYTES = 16


def link(server: str, incident: str, resource: Resource) -> str:
    return f"{server.rstrip('/')}/home/{_token(incident, resource)}"


def resolve(token: str) -> tuple[Incident, Resource] | None:
    try:
        raw = urlsafe_b64decode(token)
        incident_id, subject = str(UUID(bytes=raw[:_ID_BYTES])), str(UUID(bytes=raw[_ID_BYTES:-_PROOF_BYTES]))
    except ValueError:
        return None
    incident, resource = incidents.find(incident_id), records.resource(incident_id, subject)
    if incident and resource and hmac.compare_digest(token, _token(incident_id, resource)):
        return incident, resource
    return None


def _token(incident: str, resource: Resource) -> str:
    ids = UUID(incident).bytes + UUID(resource["id"]).bytes
    proof = hmac.digest(
        lasting_secret("home_links").encode(), ids + str(len(resource["past_tours"])).encode(), "sha256"
    )
    return urlsafe_b64encode(ids + proof[:_PROOF_BYTES]).decode()
