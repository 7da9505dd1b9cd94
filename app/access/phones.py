"""Phones that have joined an incident. The server keeps only a hash of each one's token."""

import secrets
from contextlib import suppress
from dataclasses import dataclass, field, replace
from hashlib import sha256
from typing import Annotated, Any, Literal
from uuid import uuid4

from msgspec import UNSET, Meta, Struct, UnsetType, ValidationError, convert, json, structs, to_builtins
from sqlalchemy import insert, select, update

from app.access import tokens
from app.access.invites import Invite
from app.rules.core import times
from app.rules.core.entry import Author
from app.rules.core.field import Field
from app.rules.core.log_time import LogTime
from app.rules.core.record import Operations
from app.rules.engine.validation import clean_value
from app.store import clock, editions, incidents, lookups, records, tables
from app.store.database import writing
from app.store.disk import DiskFullError
from app.store.upkeep import damage

NAME = Field("name", "Your name", required=True, maximum=100)
# An idle poll is noted no more often than this, since each note is a write to disk.
CONTACT_SECONDS = 30
SILENT_MINUTES = 30
# No phone is sent these, so a change to them ends no lull.
_FOR_THE_DESK = {"last_contact", "waiting", "clock_error", "asked", "resending", "handed_over", "self_check"}
_READ_ONLY = (frozenset({"viewer"}), "Read-only token")


class Asked(Struct):
    """What a phone has, and so what it asks for. One that leaves out a part gets none of that part."""

    cursor: str | None = None
    roster_cursor: str | UnsetType | None = UNSET
    briefing: str | UnsetType = UNSET
    epoch: str | UnsetType | None = UNSET
    action_plan: str | UnsetType | None = UNSET
    people: str | UnsetType | None = UNSET
    # The edition of the records that its app can read.
    reads: int | UnsetType = UNSET

    def as_sent(self) -> dict[str, Any]:
        return dict(to_builtins(self))


_Words = Annotated[str, Meta(pattern=r"\A[ -~]{1,60}\Z")]


class SelfCheck(Struct, frozen=True):
    """What a phone found when it checked itself."""

    device: _Words
    # Whether each check passed, by its name.
    results: Annotated[dict[_Words, bool], Meta(min_length=1, max_length=30)]
    # When the server first had these results.
    since: str = ""

    @property
    def failed(self) -> list[str]:
        return [name for name, passed in self.results.items() if not passed]


@dataclass(frozen=True, slots=True)
class Phone:
    id: str
    incident: str
    token_hash: str
    name: str
    roles: frozenset[str]
    place: str
    place_kind: str
    joined: str
    last_contact: str
    # Entries still on the phone after its last sync.
    waiting: int = 0
    # Seconds by which its own clock was ahead of the server's.
    clock_error: int = 0
    invite: str = ""
    standing: Literal["active", "revoked", "signed_out"] = "active"
    # In hex. With it the phone signs parcels that others can check.
    certificate: str = ""
    # As of its last noted sync or hand-over, so that a runner can bring it what it lacks.
    asked: Asked = field(default_factory=Asked)
    # When the latest hand-over to arrive was packed.
    handed_over: str = ""
    # It has been told of a restore, and has yet to send its entries again.
    resending: bool = False
    # Its name on joining, which a change of shift leaves alone.
    joined_as: str = ""
    # It joined under 0.1.0, whose app never said which resource was its own.
    joined_before_links: bool = False
    # Its id at the earlier incident, if it came along from one.
    came_from: str = ""
    self_check: SelfCheck | None = None

    @property
    def author(self) -> Author:
        return Author(self.id, self.name, self.roles, self.place, self.place_kind)

    @property
    def is_a_read_only_token(self) -> bool:
        return (self.roles, self.place) == _READ_ONLY

    def is_in_use(self) -> bool:
        """Whether it may hold entries that the desk has not seen."""
        done = self.standing == "revoked" or (self.standing == "signed_out" and not self.waiting)
        return not done and self.roles != {"viewer"}

    def is_silent(self) -> bool:
        return self.is_in_use() and self.last_contact < times.later(clock.now(), minutes=-SILENT_MINUTES)


def join(invite: Invite, name: object, at: str = "") -> tuple[Phone, str]:
    """The new phone and its token."""
    incident = incidents.find(invite.incident)
    assert incident, "a foreign key ties each invite to its incident"
    who = (clean_value(NAME, name), invite.roles, invite.place, invite.place_kind)
    return admit(tokens.Joining(uuid4(), *who, at or clock.now(), incident), invite.code)


def admit(joining: tokens.Joining, invite: str = "") -> tuple[Phone, str]:
    """Returns that phone, which is added unless it is there, and a token for it."""
    token = tokens.issue(joining)
    phone = readmit(replace(_joined(joining, token), invite=invite))
    if phone.token_hash != _hash(token):
        phone = change(phone, token_hash=_hash(token))
    return phone, token


def read_only_token(incident: str, name: object) -> str:
    """For another system. It is listed and revoked as a phone is, and its one role writes nothing."""
    token, now = secrets.token_urlsafe(), clock.now()
    who = (clean_value(NAME, name), *_READ_ONLY, "")
    readmit(Phone(str(uuid4()), incident, _hash(token), *who, now, now))
    return token


def by_token(token: str) -> Phone | None:
    """One that joined after the backup that this server was restored from is taken back, with its incident."""
    if known := _where(token_hash=_hash(token)):
        return known[0]
    if (joining := tokens.read(token)) is None:
        return None
    incidents.readmit(joining.incident)
    # A parcel of its own may have brought it back already.
    phone = readmit(replace(_joined(joining, token), resending=True))
    return change(phone, token_hash=_hash(token), joined=joining.joined, joined_as=joining.name)


def looking(token: str) -> tuple[Phone, editions.Look] | None:
    """Returns a known phone with a look at its incident, from one query."""
    found = editions.with_phone(_hash(token))
    if found is None:
        return None
    row, look = found
    return _phone(row), look


def readmit(phone: Phone) -> Phone:
    """Adds it, unless it is there."""
    with writing(phone.incident) as connection:
        if connection.execute(select(tables.phones.c.id).filter_by(id=phone.id)).first() is None:
            connection.execute(insert(tables.phones).values(_row({n: getattr(phone, n) for n in Phone.__slots__})))
    return _where(id=phone.id)[0]


def find(incident: str, phone_id: str) -> Phone | None:
    return next(iter(_where(incident=incident, id=phone_id)), None)


def by_id(phone_id: str) -> Phone | None:
    return next(iter(_where(id=phone_id)), None)


def revoked_ids(incident: str) -> list[str]:
    return [phone.id for phone in _where(incident=incident, standing="revoked")]


def of_incident(incident: str) -> list[Phone]:
    return _where(incident=incident)


def note_contact(
    phone: Phone,
    waiting: int,
    clock_error: int,
    at: str = "",
    asked: Asked | None = None,
    resending: bool = False,
    operations: Operations | None = None,
) -> None:
    """Notes that the phone was heard from, if that is news. Giving the incident's `operations` spares a query."""
    now = at or clock.now()
    news = {"waiting": waiting, "clock_error": clock_error, "asked": asked or phone.asked, "resending": resending}
    unchanged = (waiting, resending) == (phone.waiting, phone.resending)
    unchanged &= abs(clock_error - phone.clock_error) < CONTACT_SECONDS
    is_recent = phone.last_contact <= now < times.later(phone.last_contact, seconds=CONTACT_SECONDS)
    if not unchanged or not is_recent or _is_contact_awaited(phone, operations):
        # A phone must go on receiving while the disk is full.
        with suppress(DiskFullError):
            change(phone, last_contact=now, **news)


def note_self_check(phone: Phone, sent: object) -> None:
    """Keeps a phone's results if they are new. Any that cannot be read are ignored, so that its sync goes on."""
    try:
        check = convert(sent, SelfCheck)
    except (ValidationError, UnicodeError):
        return
    known = phone.self_check
    if known is None or (known.device, known.results) != (check.device, check.results):
        change(phone, self_check=structs.replace(check, since=clock.now()))


def _is_contact_awaited(phone: Phone, operations: Operations | None) -> bool:
    """The last contact says which roll calls a phone has heard of, so the first after a call or a set-back counts."""
    operations = operations or records.plan(phone.incident)["operations"]
    moments = [call["at"] for call in operations["roll_calls"]]
    moments += [set_back.at for set_back in LogTime.of(operations).set_backs]
    return any(phone.last_contact < moment for moment in moments)


def change(phone: Phone, **values: Any) -> Phone:
    statement = update(tables.phones).filter_by(id=phone.id).values(_row(values))
    with writing(phone.incident) as connection:
        connection.execute(statement.execution_options(same_edition=values.keys() <= _FOR_THE_DESK))
    return replace(phone, **values)


def _joined(joining: tokens.Joining, token: str) -> Phone:
    who = (joining.name, joining.roles, joining.place, joining.place_kind)
    phone = Phone(str(joining.phone), joining.incident.id, _hash(token), *who, joining.joined, joining.joined)
    return replace(phone, joined_as=joining.name)


def _row(values: dict[str, Any]) -> dict[str, Any]:
    row = dict(values)
    if "roles" in row:
        row["roles"] = " ".join(sorted(row["roles"]))
    for name in ("asked", "self_check"):
        if name in row:
            row[name] = "" if row[name] is None else json.encode(row[name]).decode()
    return row


def _hash(token: str) -> str:
    return sha256(token.encode()).hexdigest()


def _asked(stored: str) -> Asked:
    return damage.decoded(stored or "{}", Asked) or Asked()


def _phone(row: dict[str, Any]) -> Phone:
    row["roles"] = frozenset(row["roles"].split())
    # SQLite's own driver gives these as numbers.
    row["resending"], row["joined_before_links"] = bool(row["resending"]), bool(row["joined_before_links"])
    row["asked"] = _asked(row["asked"])
    row["self_check"] = damage.decoded(row["self_check"], SelfCheck) if row["self_check"] else None
    return Phone(**row)


def _where(**where: str) -> list[Phone]:
    return [_phone(row._asdict()) for row in lookups.rows(tables.phones, tables.phones.c.joined, **where)]
