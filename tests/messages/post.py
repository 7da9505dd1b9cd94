"""A short way to write messages, and to read a phone's."""

from app.rules.core.documents import new_id
from tests.support.cast import sent


def message(to="supply", subject="Lighting", text="We need a light tower.", **more):
    return sent("message_sent", new_id("message"), to=to, subject=subject, message=text, **more)


def delivered(written):
    return sent("message_delivered", written["subject"], 1)


def reply(written, text="One is on its way.", minute=2, **more):
    return sent("message_replied", written["subject"], minute, reply=text, **more)


def mailbox(phone):
    return phone.sync().get("messages", [])
