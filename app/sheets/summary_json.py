"""The incident summary as JSON, for programs."""

import json
from dataclasses import asdict

from app.rules.resources.summary import Summary
from app.store.incidents import Incident


def as_json(incident: Incident, summary: Summary, now: str) -> bytes:
    about = {
        "id": incident.id,
        "name": incident.name,
        "number": incident.number,
        "zone": incident.zone,
        "practice": incident.practice,
    }
    whole = {"incident": about, "as_of": now, **asdict(summary)}
    return json.dumps(whole, ensure_ascii=False, indent=2).encode() + b"\n"
