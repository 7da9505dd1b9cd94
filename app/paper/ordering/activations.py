"""The permanent register of activations."""

from typing import Any

from reportlab.lib.pagesizes import landscape, letter

from app.paper.kit.pages import CLOCK, DATE, Side, Stationery, print_forms
from app.paper.kit.preparer import Preparer
from app.paper.kit.rows import Row, Stack
from app.paper.kit.text import Text
from app.paper.ordering.layout import contact_line, issuer, note, table
from app.paper.ordering.wording import commas
from app.rules.core import times
from app.rules.core.record import Step
from app.rules.ordering.activation import STATES, Activation
from app.rules.ordering.request_kinds import ACTIVATION_FIELDS
from app.store.incidents import Incident

_REGISTER = {
    "Incident": 17,
    "How it was asked for": 21,
    "Event, and where": 22,
    "Decided: when, by whom": 20,
    "Ended: when, by whom": 20,
}
_ASKED_THROUGH = dict(next(field.choices for field in ACTIVATION_FIELDS if field.name == "asked_through"))


def render(entries: list[tuple[Incident, Activation]], office: dict[str, Any], preparer: Preparer) -> bytes:
    """It is stamped as practice only if all of it is."""
    zones = {incident.zone for incident, _ in entries}
    zone = next(iter(zones)) if len(zones) == 1 else "UTC"
    practice = bool(entries) and all(incident.practice for incident, _ in entries)
    footer = "That time is UTC; each line has its own zone" if len(zones) > 1 else ""
    whole = Incident("", "", "", zone, preparer.at, practice)
    stationery = Stationery("REGISTER OF ACTIVATIONS", landscape(letter), whole, preparer, zones=footer)
    lines = [_registered(incident, each) for incident, each in entries]
    body = table(_REGISTER, lines) if lines else [note("The plan has not been activated.")]
    return print_forms(stationery, [[Side(Row([issuer(office)], padding=(6, 4)), body, contact_line(office))]])


def _registered(incident: Incident, activation: Activation) -> list[Stack]:
    fields, decision, ending, zone = activation.fields, activation.decision, activation.ending, incident.zone
    outcome = "Not activated" if activation.state == "refused" else "Activated" if decision else "Not yet decided"
    end = STATES["ended"] if ending else "Still active" if activation.state == "active" else ""
    return [
        _entry(incident.name, incident.number, "PRACTICE" if incident.practice else ""),
        _entry(_ASKED_THROUGH[fields["asked_through"]], _zoned(fields["asked_at"], zone), fields["asked_by"]),
        _entry(fields["event"], f"Counties: {fields['affected']}", fields.get("description", "")),
        _entry(outcome, *_decided(decision, zone)),
        _entry(end, *_decided(ending, zone)),
    ]


def _decided(step: Step | None, zone: str) -> list[str]:
    if step is None:
        return []
    data = step["data"]
    return [_zoned(data["decided_at"], zone), commas(data["decided_by"], data.get("title")), data.get("remarks", "")]


def _zoned(at: str, zone: str) -> str:
    return times.show(at, zone, f"{DATE} {CLOCK} %Z")


def _entry(lead: str, *lines: str) -> Stack:
    return Stack(Text(lead, bold=True), *(Text(line) for line in lines))
