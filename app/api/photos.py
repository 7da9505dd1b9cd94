"""Takes a photo of a defect, a receipt or damage, under the id that its entry names."""

from uuid import UUID

from flask import Blueprint, request

from app.api.caller import caller
from app.api.errors import refuse
from app.rules.core.errors import RefusedError
from app.rules.engine.kinds import KINDS
from app.store import clock, photos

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
