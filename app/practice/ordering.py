"""The practice incident's ordering: two of its engines were ordered, and one request is still being filled."""

from collections.abc import Mapping
from typing import Any

from app.ordering import activating, deploying, requesting
from app.practice import directory
from app.rules import documents, times
from app.rules.entry import Author
from app.store import mobilization, records
from app.store.incidents import Incident

_CHIEF = Author("practice", "Ines Calloway", frozenset({"logistics_chief", "command"}))
_OFFERED = ("agency", "name", "kind", "type", "personnel")
_AIDED = "Cedar Ridge Fire District"


def happen(incident: Incident, now: str) -> None:
    """It comes after the arrivals were recorded, so none of them is flagged for having no order."""
    directory.make()
    situation = {
        "asked_through": "county",
        "asked_by": "Hal Brandt, County Fire Coordinator",
        "asked_at": incident.started,
    }
    situation |= {"event": "Wildfire", "affected": "Cedar", "staging": "North Staging", "code_word": "Lantern"}
    activating.ask(incident, _CHIEF, situation)
    activating.decide(
        incident,
        _CHIEF,
        "activated",
        {"decided_by": "Lee Ortiz", "title": "State Fire Administrator", "decided_at": incident.started},
    )
    singles = (r["fields"] for r in records.resources(incident.id) if r["stage"] == "checked_in")
    engines = [each for each in singles if each.get("kind") == "Engine" and not each.keys() & {"formation", "team"}]
    here = [{name: value for name, value in each.items() if name in _OFFERED} for each in engines if "agency" in each]
    here = here[:2]
    if here:
        _order(incident, _request(incident, now, "Engine", len(here), {"Alder": here}), now)
    tenders = {county: [_tender(county, hours)] for county, hours in (("Birch", 3), ("Larch", 1.5))}
    _request(incident, now, "Tender", 2, tenders | {"Juniper": None})


def _tender(county: str, hours: float) -> dict[str, Any]:
    return {
        "agency": f"{county} Rural Fire",
        "name": f"{county} Tender 2",
        "kind": "Tender",
        "type": "2",
        "personnel": 2,
        "travel_hours": hours,
    }


def _request(
    incident: Incident, now: str, kind: str, count: int, answers: Mapping[str, list[dict[str, Any]] | None]
) -> str:
    """A county with None has not answered."""
    lines = [{"agency": _AIDED, "kind": kind, "count": count}]
    asked = {
        "asked_by": "Hal Brandt",
        "asked_at": now,
        "lines": lines,
        "period": "72 hours",
        "report_to": "North Staging",
    }
    request = requesting.make(
        incident, _CHIEF, documents.new_id("county", "Cedar"), asked | {"report_at": times.later(now, hours=12)}
    )
    requesting.decide(incident, _CHIEF, request, False, {"lines": lines})
    counties = {documents.new_id("county", name): offers for name, offers in answers.items()}
    inquiry = requesting.inquire(
        incident, _CHIEF, request, list(counties), {"deadline": times.later(now, hours=3), "period": "72 hours"}
    )
    for county, offers in counties.items():
        if offers:
            coordinator = mobilization.directory(practice=True).in_authority(county).get("name", "The coordinator")
            requesting.answer(incident, _CHIEF, inquiry, county, {"contact": coordinator, "offers": offers})
    return request


def _order(incident: Incident, request_id: str, now: str) -> None:
    request = requesting.find(mobilization.of(incident), request_id)
    keys = [deploying.offer_key(offer) for offer in request.offers(request.lines[0])]
    terms = {"receiving_agency": _AIDED, "report_at": now, "report_to": "North Staging", "period": "72 hours"}
    deploying.fill(incident, _CHIEF, request_id, 1, keys, terms | {"routes": "Ridge Road is closed above the school."})
