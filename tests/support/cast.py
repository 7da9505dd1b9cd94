"""The small, made-up cast that the tests share, and a short way to write its entries."""

from uuid import NAMESPACE_URL, uuid4, uuid5

from app.rules.core import times
from app.rules.core.entry import Author
from app.rules.engine.fold import fold
from app.rules.engine.kinds import KINDS
from app.rules.engine.validation import ROSTER, admit

START = "2026-07-04T14:00:00.000000Z"
SCRAWL = "M40 150L90 40L130 150L170 60M200 120L260 90L330 130L420 70L540 110"


def subject(name):
    return str(uuid5(NAMESPACE_URL, name))


INCIDENT = subject("Cedar Ridge Fire")
ENGINE, ANA, TEAM = subject("Engine 12"), subject("Ana"), subject("Strike team")


def author(role, name=None, place="", place_kind=""):
    return Author(name or role, name or role.title(), frozenset(role.split()), place, place_kind)


def at(minute):
    return times.later(START, minutes=minute)


def sent(entry_kind, about=ENGINE, minute=0, /, **data):
    """An entry as a phone sends it."""
    return {"id": str(uuid4()), "kind": entry_kind, "subject": about, "at": at(minute), "data": data}


def entry(role, entry_kind, minute, about=ENGINE, /, **data):
    """An entry as the server has admitted it. `role` is a role's name or an Author."""
    who = author(role) if isinstance(role, str) else role
    return admit(
        sent(entry_kind, about, minute, **data),
        who,
        at(100_000),
        ROSTER if KINDS[entry_kind].record == "holder" else INCIDENT,
    )


def record(*entries):
    return fold(entries)
