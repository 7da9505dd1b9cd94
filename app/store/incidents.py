"""Incidents. Each has a log of its own, under its id."""

from dataclasses import asdict, dataclass, replace
from uuid import uuid4

from sqlalchemy import insert, select, update
from tzlocal import get_localzone_name

from app.rules.core import times
from app.rules.core.field import Field
from app.rules.engine.validation import clean_value
from app.store import clock, lookups, tables
from app.store.database import reading, writing

NAME = Field("name", "Incident name", required=True, maximum=100)
ZONE = Field("zone", "Time zone", "zone", required=True, hint="Every time is shown in it, on the 24-hour clock.")
NUMBER = Field("number", "Incident number", maximum=60)


@dataclass(frozen=True, slots=True)
class Incident:
    id: str
    name: str
    number: str
    zone: str
    started: str
    practice: bool


def start(name: str, zone: str, number: str = "", practice: bool = False, started: str = "") -> Incident:
    """Checks and stores a new incident, with an empty log."""
    incident = _checked(Incident(str(uuid4()), name, number, zone, started or clock.now(), practice))
    readmit(incident)
    return incident


def readmit(incident: Incident) -> None:
    """Stores an incident, unless it is there. A phone brings back one that is newer than a restored backup."""
    with writing() as connection:
        if connection.execute(select(tables.logs.c.id).filter_by(id=incident.id)).first() is None:
            connection.execute(insert(tables.logs).values(id=incident.id, last_seq=0))
            connection.execute(insert(tables.incidents).values(asdict(incident)))


def change(incident: Incident, name: str, zone: str, number: str) -> None:
    changed = _checked(replace(incident, name=name, zone=zone, number=number))
    with writing() as connection:
        connection.execute(update(tables.incidents).filter_by(id=incident.id).values(asdict(changed)))


def local_zone() -> str:
    """Returns this machine's zone, as the likeliest one for a new incident."""
    try:
        name = get_localzone_name()
    except (LookupError, ValueError):
        return "UTC"
    return name if name in times.zones().values() else "UTC"


def find(incident_id: str) -> Incident | None:
    rows = lookups.rows(tables.incidents, id=incident_id)
    return Incident(*rows[0]) if rows else None


def newest_first() -> list[Incident]:
    with reading() as connection:
        rows = connection.execute(select(tables.incidents).order_by(tables.incidents.c.started.desc()))
        return [Incident(*row) for row in rows]


def others(incident: Incident) -> list[Incident]:
    """Lists the incidents that this one can exchange resources with. Practice and real ones never do."""
    return [other for other in newest_first() if other.id != incident.id and other.practice == incident.practice]


def _checked(incident: Incident) -> Incident:
    zone = clean_value(ZONE, incident.zone)
    name = clean_value(NAME, incident.name)
    number = clean_value(NUMBER, incident.number) or ""
    return replace(incident, name=name, number=number, zone=zone)
