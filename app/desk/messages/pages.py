"""ICS 213 at the desk: writing a message, reading one and replying."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any
from uuid import UUID

from flask import Blueprint, Response, abort, render_template, url_for
from flask.typing import ResponseReturnValue
from wtforms import SelectField
from wtforms.validators import InputRequired

from app.access import address_book
from app.desk.common import context, listing
from app.desk.common.action_item import Need
from app.desk.common.declared_form import DeclaredForm, form_for, typed_fields
from app.desk.common.download import download
from app.desk.common.form_view import act_on
from app.desk.common.formatting import when
from app.desk.common.long_exports import long_export
from app.desk.common.permissions import writers_of
from app.desk.common.preparer import preparer
from app.paper.messages import ics213
from app.rules.core.documents import new_id
from app.rules.core.names import KindName
from app.rules.engine.kinds import KINDS
from app.rules.engine.privacy import MESSAGES
from app.rules.messages.kinds import POSITIONS, position_of
from app.rules.messages.message import Message, named, signed
from app.store import log, messages
from app.store.disk import DiskFullError
from app.store.log import Draft

blueprint = Blueprint("messages", __name__)

_correspondents = writers_of("message_sent")


@blueprint.get("/messages")
@_correspondents
def page() -> str:
    waiting = _unanswered()
    others = [message for message in reversed(_readable()) if message not in waiting]
    return render_template("messages/list.html", waiting=waiting, page=listing.page_of(others))


@blueprint.route("/messages/new", methods=["GET", "POST"])
@_correspondents
def new() -> ResponseReturnValue:
    people = {each.id: each for each in address_book.people(context.incident().id) if each.id != context.account().id}
    names = {}
    for key, person in people.items():
        name = named(person.name, POSITIONS[person.role])
        names[key] = f"{name} (desk)" if person.at_the_desk else name
    choices = {"": "Choose", "A position": POSITIONS, "A person": names}
    addressee = SelectField("To", [InputRequired("Choose who it is for.")], choices=choices)
    form = _form("message_sent", addressee=addressee)

    def send() -> tuple[str, str]:
        person, message_id = people.get(form.addressee.data), new_id("message")
        to = {"to": person.role, "person": person.id, "to_name": person.name} if person else {"to": form.addressee.data}
        _write("message_sent", message_id, form.given() | to)
        return "The message is saved. It is not delivered until this page says so.", _address(message_id)

    return act_on(form, send, "messages/new.html", title="New message", button="Send", back=url_for(".page"))


@blueprint.route("/messages/<uuid:message_id>", methods=["GET", "POST"])
@_correspondents
def one(message_id: UUID) -> ResponseReturnValue:
    message, me = _opened(message_id), context.account().author
    if not message.is_for(me):
        return render_template("messages/message.html", message=message, signed=signed)
    if not message.has_reached(me):
        with suppress(DiskFullError):
            _write("message_delivered", message.id, {})
    form = _form("message_replied", POSITIONS[message.sent["data"]["to"]])

    def reply() -> str:
        _write("message_replied", message.id, form.given())
        return "The reply is saved. A phone gets it at its next sync."

    shown = {"message": _opened(message_id), "signed": signed}
    return act_on(form, reply, "messages/message.html", back=_address(message.id), **shown)


@blueprint.get("/ics213.pdf")
@blueprint.get("/messages/<uuid:message_id>.pdf")
@_correspondents
def pdf(message_id: UUID | None = None) -> Response:
    if message_id is None:
        return _every_message()
    message = _opened(message_id)
    return download(ics213.render(context.incident(), [message], preparer()), f"ICS 213 {message.subject}", "pdf")


@long_export
def _every_message() -> Response:
    return download(
        ics213.render(context.incident(), _readable(), preparer()), f"ICS 213 {context.incident().name}", "pdf"
    )


def needs() -> Iterator[Need]:
    for message in _unanswered():
        remedy = f"From {message.sender} to {message.to}, at {when(message.sent['at'])}."
        need = Need(f"A message waits for a reply: {message.subject}", remedy, symbol="mail")
        yield need.at("Read it", "messages.one", message_id=message.id)


def _unanswered() -> list[Message]:
    me = context.account().author
    return [each for each in messages.of_incident(context.incident().id) if each.is_for(me) and not each.replies]


def _readable() -> list[Message]:
    return list(filter(_may_read, messages.of_incident(context.incident().id)))


def _may_read(message: Message) -> bool:
    me = context.account().author
    return MESSAGES not in context.withheld("page") or message.is_from(me) or message.is_for(me)


def _opened(message_id: UUID) -> Message:
    message = messages.find(context.incident().id, str(message_id)) or abort(404, "There is no such message.")
    return message if _may_read(message) else abort(403, "This message is for someone else.")


def _form(kind: KindName, position: str = "", **more: Any) -> DeclaredForm:
    position = position or POSITIONS.get(position_of(context.account().roles), "")
    return form_for(typed_fields(KINDS[kind].fields), {"position": position}, **more)


def _write(kind: KindName, message_id: str, data: dict[str, Any]) -> None:
    log.write(context.incident().id, context.account().author, [Draft(kind, message_id, data)])


def _address(message_id: str) -> str:
    return url_for(".one", message_id=message_id)
