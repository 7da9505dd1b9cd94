"""The incident summary as JSON, for programs."""

import json
from collections.abc import Sequence
from dataclasses import asdict

from app.rules.overview.still_open import Matter
from app.rules.resources import attendance
from app.rules.resources.summary import Summary
from app.store.incidents import Incident


def as_json(
    incident: Incident,
    summary: Summary,
    now: str,
    left_open: Sequence[str] = (),
    still_open: Sequence[Matter] = (),
    closed: str | None = None,
) -> bytes:
    about = {
        "id": incident.id,
        "name": incident.name,
        "number": incident.number,
        "zone": incident.zone,
        "practice": incident.practice,
    }
    figures = asdict(summary)
    chart = attendance.chart(figures.pop("comings_and_goings"), now, incident.zone)
    came = summary.came
    whole = {
        "incident": about,
        "as_of": now,
        "closed_at": closed,
        **figures,
        "came": {"people": came.people, "first_in": came.first_in, "last_out": came.last_out},
        "chart": asdict(chart),
        "shift_left_open_for": list(left_open),
        "still_open": [asdict(matter) for matter in still_open],
    }
    return json.dumps(whole, ensure_ascii=False, indent=2).encode() + b"\n"
