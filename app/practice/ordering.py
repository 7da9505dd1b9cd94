"""The practice incident's ordering: two of its engines were ordered, and one request is still being filled."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from app.actions.ordering import activating, deploying, requesting
from app.practice import directory
from app.practice.arrivals import Party
from app.practice.script import ScriptLine
from app.rules.core import documents, times
from app.rules.core.entry import Author
from app.rules.ordering import cost_entries
from app.store import clock, log, mobilization
from app.store.incidents import Incident
from app.store.log import Draft

_CHIEF = Author("practice", "Ines Calloway", frozenset({"logistics_chief", "command"}))
_OFFERED = ("agency", "name", "kind", "type", "personnel")
_AIDED = "Cedar Ridge Fire District"
_RATES = {"person": "32.50", "apparatus": "95", "mile": "0.70"}


def engines(parties: list[Party]) -> list[ScriptLine]:
    """The two that were ordered: the first to arrive alone."""
    return [party[0] for party in parties if party[0].data["kind"] == "Engine" and party[0].data.get("vehicle")][:2]


def happen(incident: Incident, now: str, ordered: Sequence[ScriptLine] = ()) -> None:
    """The other arrivals are recorded before this, so that none of them is flagged for having no order."""
    directory.make()
    with clock.set_back_to(incident.started):
        _activate(incident)
        if ordered:
            _order(incident, ordered)
    tenders = {county: [_tender(county, hours)] for county, hours in (("Birch", 3), ("Larch", 1.5))}
    _request(incident, now, "Tender", 2, tenders | {"Juniper": None})


def _activate(incident: Incident) -> None:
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


def _order(incident: Incident, ordered: Sequence[ScriptLine]) -> None:
    offers = [{name: engine.data[name] for name in _OFFERED} for engine in ordered]
    # An order finds a resource that is expected by its name, and so comes to be about the one that will check in.
    expected = [Draft("expected", engine.id, offer) for engine, offer in zip(ordered, offers, strict=True)]
    rates = [Draft("claim_rates_set", cost_entries.SUBJECT, _RATES | {"claimant": offer["agency"]}) for offer in offers]
    log.write(incident.id, deploying.as_desk(_CHIEF), [*expected, *rates])
    request_id = _request(incident, clock.now(), "Engine", len(offers), {"Alder": offers})
    request = requesting.find(mobilization.of(incident), request_id)
    keys = [deploying.offer_key(offer) for offer in request.offers(request.lines[0])]
    terms = {"receiving_agency": _AIDED, "report_to": "North Staging", "period": "72 hours"}
    terms |= {"report_at": times.later(clock.now(), hours=12), "routes": "Ridge Road is closed above the school."}
    deploying.fill(incident, _CHIEF, request_id, 1, keys, terms)
    log.write(incident.id, replace(_CHIEF, roles=frozenset({"leader"})), [Draft("departed", e.id, {}) for e in ordered])
