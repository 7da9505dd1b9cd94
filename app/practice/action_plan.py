"""The practice incident's action plan: every form of the present period, filled in and approved."""

from itertools import chain
from typing import Any
from uuid import uuid4

from app.actions.iap import approving
from app.practice import action_plan_text as text
from app.practice import sketch_map
from app.practice.script import STAFF, Script
from app.rules.core.entry import Author
from app.rules.core.record import name_of
from app.rules.iap import positions, staffing
from app.rules.iap.form import edit_kind
from app.rules.iap.forms import FORMS
from app.rules.iap.sheet import sheet_id
from app.store import log, photos
from app.store.action_plans import ActionPlan
from app.store.log import Draft

_PLANNER = Author("practice", STAFF["planning"][0], frozenset({"planning_chief"}))
_COMMANDER = Author("practice", STAFF["command"][0], frozenset({"command"}))
_PREPARERS = {
    "ics201": "Incident Commander",
    "ics202": "Planning Section Chief",
    "ics203": "Resources Unit Leader",
    "ics204": "Resources Unit Leader",
    "ics205": "Communications Unit Leader",
    "ics205a": "Communications Unit Leader",
    "ics206": "Medical Unit Leader",
    "ics208": "Safety Officer",
    "ics215": positions.OPERATIONS_CHIEF,
}


def happen(script: Script) -> None:
    incident, map_id = script.incident.id, str(uuid4())
    plan = ActionPlan(incident)
    photos.keep(incident, map_id, sketch_map.drawn())
    named = _named(plan)
    holder = {row["position"]: row["name"] for row in reversed(named)}
    more: dict[str, dict[str, Any]] = {
        "ics201": {"map": map_id},
        "ics203": {"named": named},
        "ics206": {"reviewed_by": holder["Safety Officer"], "reviewed_signature": script.scrawl()},
    }
    period, sheets = plan.period.number, [(name, rack) for name in FORMS for rack in plan.racks(name)]
    edits = []
    for name, rack in sheets:
        typed = text.of_rack(plan.assigned.racks[rack]["name"]) if rack else text.FORMS[name] | more.get(name, {})
        signed = {"prepared_by": holder[_PREPARERS[name]], "prepared_title": _PREPARERS[name]}
        signed |= {"prepared_signature": script.scrawl(), "period": period, "rack": rack or None}
        edits.append(Draft(edit_kind(name), sheet_id(name, period, rack), typed | signed))
    log.write(incident, _PLANNER, edits)
    approving.approve(incident, _COMMANDER, period, sheets, {"signature": script.scrawl()})


def _named(plan: ActionPlan) -> list[dict[str, Any]]:
    """Someone who checked in for one of these positions, and is not leaving, is given it."""
    staying = {name_of(each) for each in plan.assigned.teams.by_id.values() if each["stage"] == "checked_in"}
    arrived = [holder for holder in staffing.holders(plan.assigned, []) if holder["name"] in staying]
    waiting = {position: iter([h for h in arrived if h["position"] == position]) for position, *_ in text.POSITIONS}
    rows = []
    for number, (position, rack, name) in enumerate(text.POSITIONS, 40):
        usual = {"name": name, "contact": f"555-01{number}"}
        person = next(chain(waiting[position], [usual]))
        rows.append({**person, "position": position, "rack": rack})
    return [*rows, text.TRAINEE]
