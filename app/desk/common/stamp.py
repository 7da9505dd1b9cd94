"""The hidden field of every form: an id of its own, and how much its page had seen. `desk/sending/` acts on it."""

from dataclasses import dataclass, field
from uuid import uuid4

import msgspec
from flask import abort, g, request
from flask_wtf.csrf import generate_csrf
from markupsafe import Markup

from app.desk.common.return_address import this_page
from app.rules.core import times
from app.rules.engine.validation import DIRECTORY, PRACTICE_DIRECTORY, ROSTER
from app.store import clock, epoch, records

FIELD = "form_stamp"
# By field: the values of a set of tick boxes, or a digest of any other value.
Shown = dict[str, str | list[str]]


@dataclass(frozen=True)
class Seen:
    """How far a page had read. The numbers mean nothing in another epoch, as after a restore."""

    epoch: str
    # The number of each log's last entry.
    logs: dict[str, int]


@dataclass(frozen=True)
class Stamp:
    id: str
    seen: Seen
    # Where a button was pressed.
    page: str
    shown: Shown = field(default_factory=dict)
    drawn_at: str | None = None


@dataclass
class Sending:
    """What is known of the form that this request sent."""

    stamp: Stamp | None = None
    # By field, what to say of each that both its user and someone else have changed.
    clashes: dict[str, str] = field(default_factory=dict)
    # What has happened since it was drawn. With any, the form comes back unsaved.
    news: list[str] = field(default_factory=list)
    # Those for whom its entries speak without naming them, as a team's head count does for its members.
    members: set[str] = field(default_factory=set)


def sending() -> Sending:
    if "sending" not in g:
        g.sending = Sending(_received())
    found: Sending = g.sending
    return found


def drawn_at() -> str:
    """Returns when the form that this request sent was drawn, or the present if it does not say."""
    sent, now = sending().stamp, clock.now()
    return min(times.restamp(sent.drawn_at), now) if sent and sent.drawn_at else now


def seen_now() -> Seen:
    return Seen(epoch.current(), records.versions())


def draw_as_of(seen: Seen) -> None:
    """Sets what the forms on this request's page will say that it had seen."""
    g.seen = seen


def text(shown: Shown | None = None) -> str:
    """Makes the stamp of a form that is being drawn."""
    if "seen" not in g:
        draw_as_of(seen_now())
    incident = g.get("incident")
    wanted = [ROSTER, DIRECTORY, PRACTICE_DIRECTORY, incident.id if incident else ""]
    logs = {log: last for log, last in g.seen.logs.items() if log in wanted}
    made = Stamp(uuid4().hex, Seen(g.seen.epoch, logs), this_page(), shown or {}, clock.now())
    return msgspec.json.encode(made).decode()


def hidden_input(shown: Shown | None = None) -> Markup:
    return Markup('<input type="hidden" name="{}" value="{}">').format(FIELD, text(shown))


def hidden_inputs() -> Markup:
    """Draws what a form written by hand must carry."""
    return Markup('<input type="hidden" name="csrf_token" value="{}">').format(generate_csrf()) + hidden_input()


def _received() -> Stamp | None:
    """A program may send a form with no stamp. It then acts on things as they are, each time."""
    sent = request.values.get(FIELD) if request.method == "POST" else None
    if not sent:
        return None
    try:
        received = msgspec.json.decode(sent, type=Stamp)
        if received.drawn_at:
            times.instant(received.drawn_at)
        return received
    except (msgspec.DecodeError, ValueError):
        abort(400, "The form arrived damaged. Go back, copy what you typed, and reload the page.")
