"""The server's word on a check-out so far, which a phone passes on to those that have not synced."""

from base64 import b64encode
from collections import defaultdict
from typing import Any

from app.parcels import envelope
from app.parcels.contents import short_id
from app.rules.core.record import GONE, Resource, Step, steps_of
from app.rules.engine.kinds import TRAVELLING
from app.rules.engine.visibility import EVERYONE, NAMING_FIELDS, STAFF, audiences


def for_records(incident: str, resources: list[Resource], now: str) -> list[dict[str, Any]]:
    """One for each team, so that a team's check-out still fits one code."""
    teams: dict[str, list[Resource]] = defaultdict(list)
    for resource in resources:
        if resource["stage"] not in GONE and _travelling(resource["steps"]):
            fields = resource["fields"]
            teams[fields.get("team") or fields.get("aboard") or resource["id"]].append(resource)
    return [
        {"subjects": [member["id"] for member in team], "parcel": b64encode(_voucher(incident, team, now)).decode()}
        for team in teams.values()
    ]


def _travelling(steps: list[Step]) -> list[Step]:
    """Roll-call answers go along only for one who was reported missing, since that is a hold."""
    lost = any(answer["data"].get("missing") for answer in steps_of(steps, "accounted_for"))
    return steps_of(steps, *TRAVELLING, "accounted_for") if lost else steps_of(steps, *TRAVELLING)


def _voucher(incident: str, team: list[Resource], now: str) -> bytes:
    rows, written = [], []
    for resource in team:
        # So that an older receipt cannot bring back what was struck.
        strikes: list[Any] = [
            {"id": strike, "kind": "struck", "at": resource["last_at"], "by": "", "data": {"entry": target}}
            for target, strike in resource["struck"].items()
        ]
        for step in [*_travelling(resource["steps"]), *strikes]:
            readers = audiences(step["kind"])
            shown, text = ({n: v for n, v in step["data"].items() if readers.get(n) == a} for a in (EVERYONE, STAFF))
            rows.append([short_id(step["id"]), step["kind"], short_id(resource["id"]), step["at"], step["by"], shown])
            written.append(text)
    about = {short_id(r["id"]): {n: v for n, v in r["fields"].items() if n in NAMING_FIELDS} for r in team}
    label = {"from": "", "at": now, "entries": rows, "about": about}
    return envelope.pack(incident, {EVERYONE: label} | ({STAFF: written} if any(written) else {}))
