"""Entries go up and records come down, in one call."""

from contextlib import suppress
from typing import Annotated, Any

from flask import Blueprint, Response
from msgspec import Meta, Struct

from app.access import phone_clock, phones
from app.access.phones import Asked, Phone
from app.actions import adding_lists
from app.actions.adding_lists import GateList
from app.api import lulls
from app.api.answer import answer
from app.api.caller import caller, caller_with_a_look, refuse_unless_a_recorder
from app.api.errors import packed, read_body, refuse
from app.parcels import certificates, delivery
from app.rules.core.errors import RefusedError
from app.store import changes, clock, held, log
from app.store.database import writing
from app.store.disk import DiskFullError
from app.store.log import Receipt

blueprint = Blueprint("sync", __name__)

BATCH_LIMIT = 1000
PARCELS_LIMIT = 20
GLIMPSES_LIMIT = 50
_MOST = 2**31 - 1


class Parcel(Struct):
    id: Annotated[str, Meta(max_length=64)]
    # In base64.
    content: bytes


class Sync(Asked):
    limit: Annotated[int, Meta(ge=0)] = 1000
    entries: list[Any] = []  # noqa: RUF012
    # The rest is optional.
    parcels: Annotated[list[Parcel], Meta(max_length=PARCELS_LIMIT)] = []  # noqa: RUF012
    # The cursors of news by runner that the phone took without moving its own.
    glimpsed: Annotated[list[str], Meta(max_length=GLIMPSES_LIMIT)] = []  # noqa: RUF012
    # Entries of a list that was begun with no server.
    gate_list: GateList | None = None
    # Whether long records may come as patches. An app that cannot apply them leaves it out.
    patches: bool | None = None
    key: str = ""
    waiting: Annotated[int, Meta(ge=0, le=_MOST)] = 0
    clock: str = ""
    # Who has the phone now, after a change of shift.
    name: Annotated[str, Meta(max_length=phones.NAME.limit)] = ""
    # Read as a `phones.SelfCheck` later, so that a bad one refuses no entries.
    self_check: Any = None


@blueprint.post("/api/v1/sync")
def sync() -> Response:
    phone, look = caller_with_a_look()
    body = read_body(Sync)
    size = len(body.entries) + (len(body.gate_list.entries) if body.gate_list else 0)
    if size > BATCH_LIMIT:
        sent = f"{size:,} entries"
        refuse(413, "batch_too_large", f"The batch has {sent}; the limit is {BATCH_LIMIT:,}. None was stored.")
    only_asks = not (body.entries or body.parcels or body.gate_list)
    lull = lulls.at(phone.incident, look) if look and only_asks else None
    if lull is None:
        phone = _after_any_jump(phone)
    now = clock.now()
    clock_error = phone_clock.error(body.clock, now) or 0
    # What it carries came before what it did on the strength of that.
    carried: dict[str, Any] = (
        {"parcels": [_take(phone, parcel, now) for parcel in body.parcels]} if body.parcels else {}
    )
    if body.gate_list:
        carried["list_receipts"] = _add_list(phone, body.gate_list, now)
    taken = {"receipts": delivery.record(phone, body.entries, now, body.clock), **carried}
    if phone.standing == "revoked":
        phones.note_contact(phone, body.waiting, clock_error)
        nothing = changes.Changes([], body.cursor, more=False, reset=False)._asdict()
        return packed({**taken, **nothing, "revoked": True, "now": clock.now()})
    # No bad name, bad key or full disk may keep a phone from its answer. It sends both again each time.
    with suppress(ValueError, DiskFullError):
        if (name := phones.NAME.clean(body.name)) and name != phone.name:
            phones.change(phone, name=name)
    with suppress(DiskFullError):
        phones.note_self_check(phone, body.self_check)
    with suppress(RefusedError, DiskFullError):
        phone = certificates.certified(phone, body.key)
    cursor = changes.unknown(phone.incident, body.glimpsed) or body.cursor
    asked = Asked(cursor, body.roster_cursor, body.briefing, body.epoch, body.action_plan, body.people, body.reads)
    answering = lull.answer if lull else answer
    found = answering(phone, asked, body.limit, body.patches)
    operations = lull.operations if lull else None
    phones.note_contact(phone, body.waiting, clock_error, asked=asked, resending=found["reset"], operations=operations)
    return packed({**taken, **found, "now": clock.now()})


def _after_any_jump(phone: Phone) -> Phone:
    """Notes that the server's clock has jumped, if it has. A set-back changes the phone's last contact."""
    # Records can be pulled on a full disk.
    with suppress(DiskFullError):
        log.note_clock(phone.incident)
    return phones.find(phone.incident, phone.id) or phone


def _add_list(phone: Phone, sent: GateList, now: str) -> list[Receipt]:
    refuse_unless_a_recorder(phone.roles)
    distrust = delivery.REVOKED if phone.standing == "revoked" else ""
    try:
        seconds = adding_lists.clock_correction(sent, now)
        return adding_lists.add(phone.incident, sent, seconds, phone.name, now, phone=phone.id, distrust=distrust)
    except RefusedError as refusal:
        refuse(400, "bad_list", str(refusal))


def _take(carrier: Phone, parcel: Parcel, now: str) -> dict[str, Any]:
    """The answer is final, as an entry's is. A parcel that will not open is kept whole."""
    try:
        reason = next((each["reason"] for each in delivery.deliver(carrier.incident, parcel.content, now).held), None)
    except RefusedError as refusal:
        reason = str(refusal)
        with writing(carrier.incident) as connection:
            held.keep(connection, carrier.incident, {"parcel": parcel.content.hex()}, reason, carrier.author, now)
    return {"id": parcel.id, "status": "held" if reason else "recorded", "reason": reason}


class Leave(Struct):
    waiting: Annotated[int, Meta(ge=0, le=_MOST)] = 0


@blueprint.post("/api/v1/leave")
def leave() -> dict[str, Any]:
    """Ends the token. The desk goes on asking after a phone that left with entries unsent."""
    phone = caller()
    if phone.standing == "active":
        phones.change(phone, standing="signed_out", waiting=read_body(Leave).waiting, last_contact=clock.now())
    return {"now": clock.now()}
