"""The server's word that a key belongs to a phone with these roles, which any phone can check offline."""

from dataclasses import dataclass
from uuid import UUID

from app.access import keys, phones
from app.access.phones import Phone
from app.parcels.pieces import DamagedError
from app.rules.core.errors import RefusedError

_POINT_BYTES, _ID_BYTES = 33, 16
_SEPARATOR = "\x1f"


@dataclass(frozen=True, slots=True)
class Certificate:
    point: bytes
    phone: str
    roles: frozenset[str]
    place_kind: str
    place: str


def certified(phone: Phone, key: str) -> Phone:
    """The phone, with a certificate for this key: a compressed P-256 point in hex."""
    if not key or (len(key) == 2 * _POINT_BYTES and phone.certificate.startswith(key)):
        return phone
    said = checked_point(key) + UUID(phone.id).bytes
    said += _SEPARATOR.join([" ".join(sorted(phone.roles)), phone.place_kind, phone.place]).encode()
    return phones.change(phone, certificate=(said + keys.sign(_message(phone.incident, said))).hex())


def checked_point(key: str) -> bytes:
    try:
        point = bytes.fromhex(key)
        keys.public_key(point)
        if len(point) == _POINT_BYTES:
            return point
    except ValueError:
        pass
    raise RefusedError("The key is not a compressed P-256 point in hex.")


def point_of(certificate: bytes) -> bytes:
    return certificate[:_POINT_BYTES]


def read(certificate: bytes, incident: str) -> Certificate:
    said, signature = certificate[: -keys.SIGNATURE_BYTES], certificate[-keys.SIGNATURE_BYTES :]
    if not keys.verifies(keys.public_point(keys.tag_key()), _message(incident, said), signature):
        raise DamagedError
    phone, words = said[_POINT_BYTES:][:_ID_BYTES], said[_POINT_BYTES + _ID_BYTES :]
    roles, place_kind, place = words.decode().split(_SEPARATOR, 2)
    return Certificate(point_of(said), str(UUID(bytes=phone)), frozenset(roles.split()), place_kind, place)


def _message(incident: str, said: bytes) -> bytes:
    return b"certificate" + UUID(incident).bytes + said
