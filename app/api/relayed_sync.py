"""The answer that a cut-off phone would get if it could sync, sealed for it alone, for a runner to carry."""

from base64 import b64encode
from typing import Any
from uuid import UUID

from flask import Blueprint

from app.access import phones
from app.access.phones import Phone
from app.api.answer import answer
from app.api.caller import active_caller
from app.api.errors import refuse
from app.parcels import certificates, envelope, pieces, sections
from app.rules.engine.visibility import EVERYONE
from app.store import changes, clock, held

blueprint = Blueprint("news", __name__)

# About two minutes of moving code. What is left follows the gate's next hand-over.
RECORDS_LIMIT = 2000


@blueprint.post("/api/v1/news")
def addressees() -> dict[str, Any]:
    me = active_caller()
    others = (phone for phone in phones.of_incident(me.incident) if phone.id != me.id and can_get_news(phone))
    return {"phones": [_addressee(phone) | {"heard": phone.last_contact} for phone in others], "now": clock.now()}


@blueprint.post("/api/v1/news/<uuid:phone_id>")
def fetch(phone_id: UUID) -> dict[str, Any]:
    phone = phones.find(active_caller().incident, str(phone_id))
    if phone is None or not can_get_news(phone):
        refuse(404, "unknown_phone", "That phone has left this incident, or was revoked.")
    return {"parcel": b64encode(news_for(phone)).decode(), "to": _addressee(phone), "now": clock.now()}


def can_get_news(phone: Phone) -> bool:
    return phone.standing == "active" and bool(phone.certificate)


def news_for(phone: Phone) -> bytes:
    limit = RECORDS_LIMIT
    while True:
        now, found = clock.now(), answer(phone, phone.asked, limit)
        receipts = _receipts(phone, None if found["reset"] else phone.asked.cursor, found["cursor"])
        news = {"asked": phone.asked.as_sent(), "answer": {**found, "receipts": receipts, "now": now}}
        label = {"from": "", "at": now, "to": _addressee(phone)}
        point = certificates.point_of(bytes.fromhex(phone.certificate))
        parcel = envelope.pack(phone.incident, {EVERYONE: label, envelope.ADDRESSEE: news}, point)
        fits = len(parcel) <= pieces.PARCEL_LIMIT and len(sections.as_json(news)) <= sections.INFLATED_LIMIT
        if fits or limit == 1:
            return parcel
        limit = max(1, limit // 2)


def _receipts(phone: Phone, after: str | None, until: str | None) -> list[dict[str, Any]]:
    """Only for entries that the cursor covers, so that a later restore cannot lose one unnoticed."""
    recorded = changes.written_by(phone.incident, phone.id, after, until)
    kept = (each for each in held.everything(phone.incident) if each.author.id == phone.id)
    return [
        *(
            {"id": each.raw["id"], "status": "held", "reason": each.reason}
            for each in kept
            if isinstance(each.raw, dict) and isinstance(each.raw.get("id"), str)
        ),
        *({"id": entry_id, "status": "recorded", "reason": None} for entry_id in recorded),
    ]


def _addressee(phone: Phone) -> dict[str, str]:
    return {"id": phone.id, "name": phone.name, "place": phone.place}
