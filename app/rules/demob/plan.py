"""An incident's Demobilization Plan. Its subject is the incident's own id."""

import json
from collections.abc import Mapping
from hashlib import sha256
from typing import Any

from app.rules.core.entry import Entry
from app.rules.core.record import Plan, PlanSignature
from app.rules.demob.plan_blocks import PLAN_FIELDS, PRIORITIES, RULE_FIELDS
from app.rules.demob.plan_text import STARTING_TEXT
from app.rules.demob.travel import USUAL_RULES
from app.rules.resources import operations
from app.rules.resources.resource_kinds import RESOURCE_KINDS, kind_name

_USUAL_UNITS = ["supply", "communications", "time"]

DEFAULTS: dict[str, Any] = {
    **STARTING_TEXT,
    **USUAL_RULES,
    "ratings": "asked",
    "needs_ics214": True,
    "needs_briefing": True,
    "notice_hours": 24,
    "commanders": 1,
    "local_agencies": "",
    "priorities": list(PRIORITIES),
    **{
        f"units_{name.lower()}": [*_USUAL_UNITS, *(["ground_support"] if kind.vehicle else [])]
        for name, kind in RESOURCE_KINDS.items()
    },
    "checklist": [],
}


def no_plan(incident: str) -> Plan:
    return {
        "id": incident,
        "type": "plan",
        "stage": "none",
        "fields": dict(DEFAULTS),
        "signatures": [],
        "prepared_by": "",
        "prepared_at": "",
        "started_at": "",
        "columns": [],
        "operations": operations.no_operations(),
        "last_at": "",
    }


def fold_plan(ordered: list[Entry]) -> Plan:
    plan = no_plan(ordered[0].subject)
    for entry in ordered:
        if entry.kind == "plan_edited":
            plan["fields"] |= {
                f.name: _or_blank(f.name, entry.data[f.name]) for f in PLAN_FIELDS if f.name in entry.data
            }
            plan["stage"], plan["prepared_by"], plan["prepared_at"] = "draft", entry.author.name, entry.at
            plan["started_at"] = plan["started_at"] or entry.at
        elif entry.kind == "columns_set":
            plan["columns"] = entry.data["columns"]
        else:
            operations.apply(plan["operations"], entry)
    plan["signatures"] = _signatures(ordered, version(plan))
    plan["last_at"] = ordered[-1].at
    if plan["stage"] == "draft" and not missing_signatures(plan):
        plan["stage"] = "approved"
    return plan


def version(plan: Plan) -> str:
    """Names the plan's content. A signature stands only for the content that was signed."""
    content = {name: value for name, value in plan["fields"].items() if name != "checklist"}
    return sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()[:16]


def missing_signatures(plan: Plan) -> list[str]:
    """A role for each signature that is still wanted."""
    signed = [signature["role"] for signature in plan["signatures"]]
    commanders = max(1, plan["fields"]["commanders"]) - signed.count("command")
    return [*([] if "planning_chief" in signed else ["planning_chief"]), *["command"] * commanders]


def rules_of(plan: Plan) -> dict[str, Any] | None:
    """The data of a `rules_applied` entry; None while the incident has no plan."""
    return None if plan["stage"] == "none" else {field.name: plan["fields"][field.name] for field in RULE_FIELDS}


def usual_units(plan: Plan, fields: Mapping[str, Any]) -> list[str]:
    """The boxes that a resource's ICS 221 starts with."""
    return list(plan["fields"][f"units_{kind_name(fields).lower()}"])


def _or_blank(name: str, value: Any) -> Any:
    return type(DEFAULTS[name])() if value is None else value


def _signatures(ordered: list[Entry], current: str) -> list[PlanSignature]:
    signed = (entry for entry in ordered if entry.kind == "plan_signed" and entry.data["version"] == current)
    latest = {(entry.data["role"], entry.data["signed_by"].casefold()): entry for entry in signed}
    return [
        {"role": role, "name": e.data["signed_by"], "signature": e.data.get("signature", ""), "at": e.at}
        for (role, _), e in latest.items()
    ]
