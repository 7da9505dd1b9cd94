"""Records for other systems, and the description of the whole API."""

from typing import Any

from flask import Blueprint, request

from app.api.answer import changes_for
from app.api.caller import caller
from app.api.errors import refuse
from app.api.openapi import description
from app.store import clock

blueprint = Blueprint("reading", __name__)


@blueprint.get("/api/v1/records")
def records() -> dict[str, Any]:
    phone, limit = caller(), request.args.get("limit", "1000")
    if phone.standing == "revoked":
        refuse(401, "revoked", "This token has been revoked.")
    if not (limit.isascii() and limit.isdigit() and len(limit) < 10):
        refuse(400, "bad_request", "`limit` must be a whole number.")
    return {**changes_for(phone, phone.incident, request.args.get("cursor"), int(limit)), "now": clock.now()}


@blueprint.get("/api/v1/openapi.json")
def openapi() -> dict[str, Any]:
    return description()
