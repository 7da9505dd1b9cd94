"""An incident's settings for its gates: how people leave, and what a walk-up is asked."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from sqlalchemy import delete, insert

from app.rules.core import times
from app.rules.core.errors import RefusedError
from app.rules.resources.ics211_blocks import ASKABLE, USUALLY_ASKED
from app.store import clock, lookups, mobilization, records, tables
from app.store.database import writing

WAYS_OF_LEAVING = {"gate": "At the gate", "ics221": "By ICS 221"}


@dataclass(frozen=True, slots=True)
class GateSettings:
    # When an administrator chose ICS 221; empty if none has.
    ics221_since: str = ""
    # The fields that a walk-up is asked for, beside the name.
    asks: tuple[str, ...] = USUALLY_ASKED


def of(incident: str) -> GateSettings:
    for row in lookups.rows(tables.gate_settings, incident=incident):
        return GateSettings(row.ics221_since, tuple(row.asks.split()))
    return GateSettings()


def set_leaving(incident: str, way: str) -> None:
    if way not in WAYS_OF_LEAVING:
        raise RefusedError("Choose how people leave: at the gate, or by ICS 221.")
    present = of(incident)
    if way == "gate" and required_since(incident):
        raise RefusedError("This incident has a demobilization plan or an activation, so people leave by ICS 221.")
    since = (present.ics221_since or clock.now()) if way == "ics221" else ""
    _save(incident, replace(present, ics221_since=since))


def set_asks(incident: str, names: Iterable[str]) -> None:
    chosen = set(names)
    _save(incident, replace(of(incident), asks=tuple(name for name in ASKABLE if name in chosen)))


def required_since(incident: str) -> str | None:
    """When a demobilization plan or an activation turned ICS 221 on, if one has."""
    causes = [records.plan(incident)["started_at"]]
    for activation in mobilization.activations(incident):
        if activation.decision and activation.state != "refused":
            causes.append(activation.decision["at"])
    return min(filter(None, causes), default=None)


def ics221_since(incident: str) -> str:
    """From when people leave by ICS 221. `times.NEVER` while they leave at the gate."""
    return min(of(incident).ics221_since or times.NEVER, required_since(incident) or times.NEVER)


def by_ics221(incident: str) -> bool:
    return ics221_since(incident) != times.NEVER


def _save(incident: str, settings: GateSettings) -> None:
    row = {"incident": incident, "ics221_since": settings.ics221_since, "asks": " ".join(settings.asks)}
    with writing() as connection:
        connection.execute(delete(tables.gate_settings).filter_by(incident=incident))
        connection.execute(insert(tables.gate_settings).values(row))
