"""A parcel: its incident, its sender's certificate and its sections, under its sender's signature."""

import os
from dataclasses import dataclass
from typing import Any
from uuid import UUID

from cryptography.hazmat.primitives.asymmetric import ec

from app.access import keys
from app.parcels import certificates, pieces, sections
from app.parcels.certificates import Certificate
from app.parcels.pieces import DamagedError
from app.rules.core.errors import RefusedError
from app.rules.engine.visibility import AUDIENCES, EVERYONE

# In place of an audience's number: the section is for one phone alone.
ADDRESSEE = 255
_NONCE_BYTES = 12


@dataclass(frozen=True, slots=True)
class Opened:
    sender: Certificate
    certificate: bytes
    # By audience.
    sections: dict[int, Any]


def pack(incident: str, contents: dict[int, Any], addressee: bytes = b"") -> bytes:
    """The server's own parcels have no certificate: every phone knows its key."""
    nonce, sealed = os.urandom(_NONCE_BYTES), []
    for audience, content in contents.items():
        to = keys.public_key(addressee) if audience == ADDRESSEE else _public(incident, audience)
        sealed.append(bytes([audience]) + sections.seal(content, keys.tag_key(), to, nonce))
    body = pieces.join([UUID(incident).bytes, b"", nonce, *sealed])
    return body + keys.sign(b"parcel" + body)


def unpack(incident: str, parcel: bytes) -> Opened | None:
    """None for one that this server made, which holds nothing new."""
    if len(parcel) > pieces.PARCEL_LIMIT:
        raise RefusedError(f"The parcel is {len(parcel):,} bytes; the limit is {pieces.PARCEL_LIMIT:,}.")
    body, signature = parcel[: -keys.SIGNATURE_BYTES], parcel[-keys.SIGNATURE_BYTES :]
    if len(parts := pieces.split(body)) < 4:
        raise DamagedError
    named, certificate, nonce, *sealed = parts
    point = certificates.point_of(certificate) or keys.public_point(keys.tag_key())
    intact = keys.verifies(point, b"parcel" + body, signature)
    if named != UUID(incident).bytes and (intact or not certificate):
        raise RefusedError("The parcel is from another incident. Take it to that incident's desk.")
    if not intact:
        raise DamagedError
    if not certificate:
        return None
    sender, by_audience = certificates.read(certificate, incident), {each[0]: each[1:] for each in sealed if each}
    if EVERYONE not in by_audience or max(by_audience) >= len(AUDIENCES):
        raise DamagedError
    return Opened(
        sender,
        certificate,
        {
            audience: sections.unseal(each, sections.audience_key(incident, audience), keys.public_key(point), nonce)
            for audience, each in by_audience.items()
        },
    )


def _public(incident: str, audience: int) -> ec.EllipticCurvePublicKey:
    return sections.audience_key(incident, audience).public_key()
