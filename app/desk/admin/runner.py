"""Takes in what a runner brings from a phone with no signal, and gives the runner the latest records to take back."""

import codecs
import io
from collections.abc import Iterator
from dataclasses import dataclass, field
from uuid import UUID

from flask import Blueprint, Response, abort, flash, render_template, request, send_file

from app.access import phones
from app.access.phones import Phone
from app.api.relayed_sync import can_get_news, news_for
from app.desk.common import context
from app.desk.common.formatting import plural
from app.desk.common.permissions import DESK_ROLES, allow
from app.parcels import delivery, gate_lists, pieces
from app.rules.core.errors import RefusedError
from app.store import clock

blueprint = Blueprint("runner", __name__)

# A parcel proves its own author, so whoever has the desk may take one in.
_staff = allow(*DESK_ROLES.keys() - {"viewer"})


@dataclass
class Brought:
    sender: Phone
    statuses: dict[str, str] = field(default_factory=dict)

    def count(self, status: str) -> int:
        return list(self.statuses.values()).count(status)


@blueprint.route("/runner", methods=["GET", "POST"])
@_staff
def page() -> str:
    brought: dict[str, Brought] = {}
    faults = [fault for name, text in sent_codes() for fault in _take(name, text, brought)]
    if request.method == "POST" and not brought and not faults:
        faults = ["Nothing came from a phone. Choose a hand-over file, or use the webcam."]
    others = sorted(filter(can_get_news, phones.of_incident(context.incident().id)), key=lambda each: each.last_contact)
    return render_template("admin/runner.html", brought=brought.values(), faults=dict.fromkeys(faults), phones=others)


@blueprint.get("/runner/<uuid:phone_id>")
@_staff
def records(phone_id: UUID) -> str:
    phone = _addressee(phone_id)
    return render_template(
        "admin/runner_records.html", phone=phone, text=pieces.as_text([news_for(phone)]), at=clock.now()
    )


@blueprint.get("/runner/<uuid:phone_id>.txt")
@_staff
def records_file(phone_id: UUID) -> Response:
    content = io.BytesIO(pieces.as_text([news_for(_addressee(phone_id))]).encode())
    return send_file(content, "text/plain", as_attachment=True, download_name="muster-records.txt")


def take_scanned(text: str) -> None:
    """Takes in a parcel that was scanned on another page, and leaves word of it for the next page."""
    brought: dict[str, Brought] = {}
    for fault in dict.fromkeys(_take("The code", text, brought)):
        flash(fault, "warn")
    for line in brought.values():
        flash(f"{plural(line.count('recorded'), 'entry', 'entries')} from {line.sender.name} in the log.")
        if held := line.count("held"):
            flash(f"{plural(held, 'entry', 'entries')} from {line.sender.name} held for review.", "warn")


def _addressee(phone_id: UUID) -> Phone:
    phone = phones.find(context.incident().id, str(phone_id))
    return phone if phone and can_get_news(phone) else abort(404, "That phone has left this incident, or was revoked.")


def sent_codes() -> Iterator[tuple[str, str | None]]:
    """Yields the name and text of each code or file that was sent.

    The page reads a photograph's code itself, and sends an empty file if it finds no still one.
    """
    if scanned := request.form.get("scanned"):
        yield "The code", scanned
    for file in filter(None, request.files.getlist("files")):
        content = file.read()
        if file.mimetype.startswith("image/") and not content.startswith(pieces.PREFIX.encode()):
            yield str(file.filename), None
            continue
        wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
        yield str(file.filename), content.decode("utf-16" if wide else "utf-8", errors="replace")


def _take(name: str, text: str | None, brought: dict[str, Brought]) -> Iterator[str]:
    """Gives the faults. One bad parcel spoils no other."""
    if text is None:
        yield f"{name}: No receipt could be read in that photograph. A moving code needs the webcam."
        return
    try:
        parcels = pieces.from_text(text)
    except RefusedError as refusal:
        yield f"{name}: {refusal}"
        return
    if any(map(gate_lists.is_a_list, parcels)):
        where = "Set-up, Incidents, Start from a phone's list"
        yield f"{name}: That is a phone's list. An administrator adds it under {where}."
        return
    now = clock.now()
    for parcel in parcels:
        try:
            done = delivery.deliver(context.incident().id, parcel, now)
        except RefusedError as refusal:
            yield f"{name}: {refusal}"
            continue
        if done.sender:
            line = brought.setdefault(done.sender.id, Brought(done.sender))
            line.statuses |= {receipt["id"]: receipt["status"] for receipt in done.receipts}
