"""An incident's settings for its gates: how people leave, what a walk-up is asked, and which vehicles are inspected."""

from collections.abc import Iterable
from dataclasses import asdict, dataclass, replace

from sqlalchemy import delete, insert

from app.rules.core import times
from app.rules.core.errors import RefusedError
from app.rules.resources.ics211_blocks import ASKABLE, USUALLY_ASKED
from app.store import clock, lookups, mobilization, records, tables
from app.store.database import writing

WAYS_OF_LEAVING = {"gate": "At the gate", "ics221": "By ICS 221"}
INSPECTIONS = {"arrival": "When each vehicle arrives", "release": "Before each vehicle leaves, even at the gate"}


@dataclass(frozen=True, slots=True)
class GateSettings:
    # When an administrator chose ICS 221; empty if none has.
    ics221_since: str = ""
    # The fields that a walk-up is asked for, beside the name.
    asks: tuple[str, ...] = USUALLY_ASKED
    # When an administrator asked for each of `INSPECTIONS`; empty if none has.
    arrival_inspections_since: str = ""
    release_inspections_since: str = ""

    @property
    def inspections(self) -> list[str]:
        since = {"arrival": self.arrival_inspections_since, "release": self.release_inspections_since}
        return [purpose for purpose in INSPECTIONS if since[purpose]]


def of(incident: str) -> GateSettings:
    """Reads an incident's settings, or the usual ones if it has saved none."""
    rows = lookups.rows(tables.gate_settings, incident=incident)
    if not rows:
        return GateSettings()
    row = rows[0]
    asks = tuple(row.asks.split())
    return GateSettings(row.ics221_since, asks, row.arrival_inspections_since, row.release_inspections_since)


def set_leaving(incident: str, way: str) -> None:
    """Sets how people leave: one of `WAYS_OF_LEAVING`."""
    if way not in WAYS_OF_LEAVING:
        raise RefusedError("Choose how people leave: at the gate, or by ICS 221.")
    present = of(incident)
    if way == "gate" and required_since(incident):
        raise RefusedError("This incident has a demobilization plan or an activation, so people leave by ICS 221.")
    since = ""
    if way == "ics221":
        since = present.ics221_since or clock.now()
    _save(incident, replace(present, ics221_since=since))


def set_asks(incident: str, names: Iterable[str]) -> None:
    """Sets the fields that a walk-up is asked for. Those that cannot be asked are left out."""
    chosen = set(names)
    _save(incident, replace(of(incident), asks=tuple(name for name in ASKABLE if name in chosen)))


def set_inspections(incident: str, purposes: Iterable[str]) -> None:
    """Sets which of `INSPECTIONS` the incident asks for."""
    present, chosen, now = of(incident), set(purposes), clock.now()
    arrival = (present.arrival_inspections_since or now) if "arrival" in chosen else ""
    release = (present.release_inspections_since or now) if "release" in chosen else ""
    _save(incident, replace(present, arrival_inspections_since=arrival, release_inspections_since=release))


def inspections(incident: str) -> list[str]:
    """Lists the inspections that every vehicle waits for. By ICS 221, one waits for release only once it is surplus."""
    asked = of(incident).inspections
    return [purpose for purpose in asked if purpose != "release" or not by_ics221(incident)]


def required_since(incident: str) -> str | None:
    """Returns when a demobilization plan or an activation turned ICS 221 on, if one has."""
    causes = [records.plan(incident)["started_at"]]
    for activation in mobilization.activations(incident):
        if activation.decision and activation.state != "refused":
            causes.append(activation.decision["at"])
    return min((at for at in causes if at), default=None)


def ics221_since(incident: str) -> str:
    """Returns the time from which people leave by ICS 221; `times.NEVER` while they leave at the gate."""
    return min(of(incident).ics221_since or times.NEVER, required_since(incident) or times.NEVER)


def by_ics221(incident: str) -> bool:
    """Whether people leave this incident by ICS 221."""
    return ics221_since(incident) != times.NEVER


def _save(incident: str, settings: GateSettings) -> None:
    row = asdict(settings) | {"incident": incident, "asks": " ".join(settings.asks)}
    with writing() as connection:
        connection.execute(delete(tables.gate_settings).filter_by(incident=incident))
        connection.execute(insert(tables.gate_settings).values(row))
