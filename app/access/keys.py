"""Secrets made on first use. They live in the database, so a copy of it keeps printed tags good."""

import hmac
import secrets
from collections.abc import Callable
from functools import lru_cache

from cryptography.exceptions import InvalidSignature
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.hazmat.primitives.asymmetric.utils import decode_dss_signature, encode_dss_signature
from flask import current_app
from sqlalchemy import insert

from app.store import lookups, tables
from app.store.database import writing
from app.store.disk import DiskFullError

SIGNATURE_BYTES = 64


def secret(name: str, make: Callable[[], str] = secrets.token_urlsafe) -> str:
    if not (found := lookups.rows(tables.secrets.c.value, name=name)):
        # A phone's first sync may need one, and must not wait for every incident.
        with writing("secrets") as connection:
            if not (found := lookups.rows(tables.secrets.c.value, name=name)):
                connection.execute(insert(tables.secrets).values(name=name, value=(value := make())))
                return value
    return str(found[0].value)


def tag_key() -> ec.EllipticCurvePrivateKey:
    return _load(_tag_secret())


def derived_secret(purpose: str) -> bytes:
    """From the tag key, which is as old as the database, so that even its first backup has this too."""
    return hmac.digest(_tag_secret().encode(), purpose.encode(), "sha256")


def lasting_secret(name: str) -> str:
    """One that comes out the same if a restore goes back to before its first use. A stored one stands."""
    derived = derived_secret(f"secret {name}").hex()
    try:
        return secret(name, lambda: derived)
    except DiskFullError:
        # It will come out the same when there is room to store it.
        return derived


def public_key(point: bytes) -> ec.EllipticCurvePublicKey:
    return ec.EllipticCurvePublicKey.from_encoded_point(ec.SECP256R1(), point)


def public_point(key: ec.EllipticCurvePrivateKey) -> bytes:
    """The form that WebCrypto imports as `raw`."""
    return key.public_key().public_bytes(serialization.Encoding.X962, serialization.PublicFormat.UncompressedPoint)


def sign(message: bytes) -> bytes:
    """As r and s, which is how WebCrypto wants it."""
    r, s = decode_dss_signature(tag_key().sign(message, ec.ECDSA(hashes.SHA256())))
    return r.to_bytes(32) + s.to_bytes(32)


def verifies(point: bytes, message: bytes, signature: bytes) -> bool:
    der = encode_dss_signature(int.from_bytes(signature[:32]), int.from_bytes(signature[32:]))
    try:
        public_key(point).verify(der, message, ec.ECDSA(hashes.SHA256()))
    except (InvalidSignature, ValueError):
        return False
    return True


def _tag_secret() -> str:
    """Read once. Only a restore changes it, and none runs under a live server."""
    if "tag_key" not in current_app.extensions:
        current_app.extensions["tag_key"] = secret("tag_key", _new_tag_key)
    return str(current_app.extensions["tag_key"])


def _new_tag_key() -> str:
    return hex(ec.generate_private_key(ec.SECP256R1()).private_numbers().private_value)


@lru_cache(maxsize=4)
def _load(text: str) -> ec.EllipticCurvePrivateKey:
    return ec.derive_private_key(int(text, 16), ec.SECP256R1())
