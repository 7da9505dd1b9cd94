"""Takes a parcel's entries into the log, under the name and the roles of the phone that made them."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field

from app.access import phone_clock, phones, posters
from app.access.phones import Phone
from app.access.tags import mark_doubtful_tag
from app.parcels import contents, envelope
from app.parcels.certificates import Certificate
from app.rules.core import times
from app.rules.core.entry import Entry
from app.store import log
from app.store.log import Receipt

REVOKED = "It came from a phone that has been revoked."


@dataclass(frozen=True, slots=True)
class Delivery:
    # None for a parcel that this server made.
    sender: Phone | None = None
    receipts: list[Receipt] = field(default_factory=list)

    @property
    def held(self) -> list[Receipt]:
        return [receipt for receipt in self.receipts if receipt["status"] == "held"]


def deliver(incident: str, parcel: bytes, now: str) -> Delivery:
    """Raises RefusedError for a parcel that cannot be opened."""
    opened = envelope.unpack(incident, parcel)
    if opened is None:
        return Delivery()
    inside = contents.read(opened.sections)
    log.note_clock(incident)
    sender = phones.find(incident, opened.sender.phone) or _forgotten(incident, opened.sender, inside.sender, now)
    receipts = record(sender, inside.entries, now)
    if inside.asked:
        sender = phones.change(sender, asked=inside.asked, handed_over=_packed(inside.at, now))
    if not sender.certificate:
        sender = phones.change(sender, certificate=opened.certificate.hex())
    return Delivery(sender, receipts)


def record(phone: Phone, entries: Sequence[object], now: str, own_clock: str = "") -> list[Receipt]:
    """A phone's entries meet the same checks whether it sends them itself or another carries them.

    `own_clock` is what the phone's clock read as it sent them, if it said.
    """
    if not entries:
        return []
    distrust = REVOKED if phone.standing == "revoked" else ""
    sender = phone_clock.sender(phone, entries, own_clock, now)

    def inspect(entry: Entry) -> Entry:
        return posters.placed(phone.incident, mark_doubtful_tag(entry))

    return log.append(
        phone.incident, phone.author, entries, inspect=inspect, received=now, distrust=distrust, sender=sender
    )


def _forgotten(incident: str, sender: Certificate, name: object, now: str) -> Phone:
    """It joined after the backup that this server was restored from. It has not itself been heard from."""
    cleaned = None
    with suppress(ValueError):
        cleaned = phones.NAME.clean(name)
    who = (cleaned or "Unnamed phone", sender.roles, sender.place, sender.place_kind)
    return phones.readmit(Phone(sender.phone, incident, f"unknown {sender.phone}", *who, now, now, resending=True))


def _packed(claimed: str, now: str) -> str:
    with suppress(ValueError):
        return min(now, times.stamp(max(times.EARLIEST, times.instant(claimed))))
    return now
