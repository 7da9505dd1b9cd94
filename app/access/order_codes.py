"""The signed QR code on an order, from which a gate checks in the whole resource. See `docs/mobilization.md`."""

import json
import zlib
from base64 import b32decode, b32encode
from typing import Any

from app.access import keys
from app.rules.core.field import WITHHELD
from app.rules.ordering import crew
from app.rules.ordering.orders import Order

PREFIX = "MUO:"
_PRINTED = (
    "name",
    "agency",
    "kind",
    "type",
    "vehicle",
    "formation",
    "personnel",
    "leader",
    "contact",
    "home_unit",
    "order_number",
)


def contents(incident: str, order: Order) -> dict[str, Any]:
    fields = {name: value for name, value in order.fields.items() if name in _PRINTED and value != WITHHELD}
    coming = [[m.id, m.name, m.vehicle, *([m.details] if m.details else [])] for m in crew.coming(order.steps)]
    said = {"incident": incident, "subject": order.subject, "number": order.number, "amendments": order.amendments}
    return {**said, "fields": fields, "crew": coming}


def text(incident: str, order: Order) -> str:
    said = json.dumps(contents(incident, order), separators=(",", ":"), ensure_ascii=False)
    body = zlib.compress(said.encode(), 9, wbits=-15)
    return PREFIX + b32encode(body + keys.sign(b"order" + body)).decode().rstrip("=")


def read(scanned: str) -> dict[str, Any] | None:
    """None unless this server signed it. Nothing is inflated before that is known."""
    coded = scanned.strip().upper().removeprefix(PREFIX)
    try:
        raw = b32decode(coded + "=" * (-len(coded) % 8))
    except ValueError:
        return None
    body, signature = raw[: -keys.SIGNATURE_BYTES], raw[-keys.SIGNATURE_BYTES :]
    if not body or not keys.verifies(keys.public_point(keys.tag_key()), b"order" + body, signature):
        return None
    return dict(json.loads(zlib.decompress(body, wbits=-15)))
