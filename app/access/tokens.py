"""A phone's token says, under the server's seal, who joined what.

So a server restored from a backup that is older than the phone, or than its incident, can take it back.
"""

import hmac
from base64 import urlsafe_b64decode, urlsafe_b64encode
from typing import NamedTuple
from uuid import UUID

from msgspec import msgpack

from app.access.keys import derived_secret
from app.store.incidents import Incident

_SEAL_BYTES = 16


class Joining(NamedTuple):
    phone: UUID
    name: str
    roles: frozenset[str]
    place: str
    place_kind: str
    joined: str
    incident: Incident


_ENCODER = msgpack.Encoder(uuid_format="bytes")


def issue(joining: Joining) -> str:
    said = _ENCODER.encode((*joining[:-1], [getattr(joining.incident, name) for name in Incident.__slots__]))
    return urlsafe_b64encode(said + _seal(said)).decode().rstrip("=")


def read(token: str) -> Joining | None:
    try:
        raw = urlsafe_b64decode(token + "==")
    except ValueError:
        return None
    said = raw[:-_SEAL_BYTES]
    if not hmac.compare_digest(raw[-_SEAL_BYTES:], _seal(said)):
        return None
    phone, name, roles, place, place_kind, joined, incident = msgpack.decode(said)
    return Joining(UUID(bytes=phone), name, frozenset(roles), place, place_kind, joined, Incident(*incident))


def _seal(said: bytes) -> bytes:
    return hmac.digest(derived_secret("tokens"), said, "sha256")[:_SEAL_BYTES]
