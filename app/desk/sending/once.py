"""Answers a form that is sent again as it was answered the first time, and saves nothing more."""

import json
import time
from contextlib import suppress
from dataclasses import dataclass, field
from hashlib import sha256

import msgspec
from flask import Response, flash, g, redirect, request, session
from werkzeug import Response as BaseResponse

from app.desk.common import context
from app.desk.common.return_address import on_this_server
from app.desk.common.stamp import FIELD, Stamp
from app.rules.core import times
from app.store import clock, sent_forms
from app.store.disk import DiskFullError
from app.store.upkeep import damage

AGAIN = "That was sent twice. Nothing more was saved."
# Where Flask keeps the messages that wait for the next page.
_FLASHES = "_flashes"
# After this, what the first answer said may no longer be true.
_FRESH_SECONDS = 60
_PAUSE_SECONDS = 0.05
_MOST_PAUSES = 300

Messages = list[tuple[str, str]]


@dataclass
class Answer:
    location: str = ""
    messages: Messages = field(default_factory=list)
    # The gate's click, which the next page describes.
    click: str = ""


def key_of(stamp: Stamp) -> str:
    """Names this sending. A form that was gone back to and changed is another."""
    account = context.signed_in()
    typed = [pair for pair in request.form.items(multi=True) if pair[0] not in ("csrf_token", FIELD)]
    files = []
    for _, file in request.files.items(multi=True):
        files.append(sha256(file.read()).hexdigest())
        file.seek(0)
    whole = [stamp.id, account.id if account else "", request.full_path, typed, files]
    return sha256(json.dumps(whole).encode()).hexdigest()


def waiting_messages() -> Messages:
    return list(session.get(_FLASHES, []))


def put_back(messages: Messages) -> None:
    """Leaves just these waiting, and so drops what an attempt that saved nothing had said."""
    session[_FLASHES] = list(messages)


def keep_answer(key: str, response: Response | None, said: Messages) -> None:
    location = response.headers.get("Location", "") if response else ""
    answer = Answer(location, said, session.get("click", ""))
    # What the form did is safe. Without this, a second sending only gets a plainer answer.
    with suppress(DiskFullError):
        sent_forms.keep_answer(key, msgspec.json.encode(answer).decode(), g.get("incident_id") or "")


def answer_again(key: str, stamp: Stamp) -> BaseResponse:
    """A browser shows only the answer to the second half of a double click, so that must say what the first did."""
    sent = sent_forms.find(key)
    for _ in range(_MOST_PAUSES):
        if sent is None or sent.answer:
            break
        time.sleep(_PAUSE_SECONDS)
        sent = sent_forms.find(key)
    answer = Answer()
    if sent and sent.answer:
        answer = damage.decoded(sent.answer, Answer) or answer
    if sent and sent.at > times.later(clock.now(), seconds=-_FRESH_SECONDS):
        for tone, message in answer.messages:
            if (tone, message) not in waiting_messages():
                flash(message, tone)
        if answer.click:
            session["click"] = answer.click
    flash(AGAIN)
    return redirect(answer.location or on_this_server(stamp.page, "/"))
