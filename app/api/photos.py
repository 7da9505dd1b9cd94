"""Takes a photo under the id that its entry names, and gives those of inspections to other inspectors."""

from base64 import b64encode
from uuid import UUID

from flask import Blueprint, request

from app.api.caller import active_caller, caller
from app.api.errors import refuse
from app.rules.core.errors import RefusedError
from app.rules.engine.kinds import KINDS
from app.store import clock, photos, records

blueprint = Blueprint("photos", __name__)


@blueprint.put("/api/v1/photos/<uuid:photo_id>")
def put(photo_id: UUID) -> dict[str, str]:
    phone = caller()
    if not any(phone.roles & KINDS[kind].writers for kind in ("inspected", "expense_logged")):
        refuse(403, "beyond_role", "Only those who inspect vehicles or log expenses may send a photo.")
    try:
        photos.keep(phone.incident, str(photo_id), request.get_data())
    except RefusedError as error:
        refuse(422, "bad_photo", str(error))
    return {"id": str(photo_id), "now": clock.now()}


@blueprint.get("/api/v1/photos/<uuid:photo_id>")
def get(photo_id: UUID) -> dict[str, str]:
    phone, wanted = active_caller(), str(photo_id)
    if not phone.roles & KINDS["inspected"].writers:
        refuse(403, "beyond_role", "Only those who inspect vehicles may fetch a photo.")
    jpeg = photos.find(phone.incident, wanted)
    if jpeg is None or not _is_of_an_inspection(phone.incident, wanted):
        refuse(404, "no_photo", "The server has no such photo of an inspection.")
    return {"id": wanted, "jpeg": b64encode(jpeg).decode(), "now": clock.now()}


def _is_of_an_inspection(incident: str, photo_id: str) -> bool:
    """Whether only inspections name it. A receipt's photo stays private even if an inspection names it too."""
    naming = records.mentioning(incident, photo_id)
    return bool(naming) and all(entry.kind == "inspected" for entry in naming)
