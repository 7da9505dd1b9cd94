"""An incident's Demobilization Plan. Its subject is the incident's own id."""

import json
from hashlib import sha256
from typing import Any

from app.rules.core.entry import Entry
from app.rules.core.record import Plan, PlanSignature
from app.rules.core.resource_fields import ResourceFields
from app.rules.demob.plan_blocks import PLAN_FIELDS, PRIORITIES, RULE_FIELDS
from app.rules.demob.plan_text import STARTING_TEXT
from app.rules.demob.travel import USUAL_RULES
from app.rules.resources import operations
from app.rules.resources.resource_kinds import RESOURCE_KINDS, kind_name

_USUAL_UNITS = ["supply", "communications", "time"]
_VEHICLE_UNITS = [*_USUAL_UNITS, "ground_support"]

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
        f"units_{name.lower()}": list(_VEHICLE_UNITS if kind.vehicle else _USUAL_UNITS)
        for name, kind in RESOURCE_KINDS.items()
    },
    "checklist": [],
}


def no_plan(incident: str) -> Plan:
    """Returns the record of an incident that has not started a plan."""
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
    """Builds the incident's own record from its entries: the plan, the added columns and its operations."""
    plan = no_plan(ordered[0].subject)
    for entry in ordered:
        if entry.kind == "plan_edited":
            _apply_edit(plan, entry)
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
    """Lists a role for each signature that is still wanted."""
    signed = [signature["role"] for signature in plan["signatures"]]
    missing = []
    if "planning_chief" not in signed:
        missing.append("planning_chief")
    commanders = max(1, plan["fields"]["commanders"])
    for _ in range(commanders - signed.count("command")):
        missing.append("command")
    return missing


def rules_of(plan: Plan) -> dict[str, Any] | None:
    """Returns the plan's rules as the data of a `rules_applied` entry; None while the incident has no plan."""
    if plan["stage"] == "none":
        return None
    return {field.name: plan["fields"][field.name] for field in RULE_FIELDS}


def usual_units(plan: Plan, fields: ResourceFields) -> list[str]:
    """Lists the units that are ticked when this resource's ICS 221 is opened."""
    return list(plan["fields"][f"units_{kind_name(fields).lower()}"])


def _apply_edit(plan: Plan, entry: Entry) -> None:
    for field in PLAN_FIELDS:
        if field.name in entry.data:
            plan["fields"][field.name] = _or_blank(field.name, entry.data[field.name])
    plan["stage"] = "draft"
    plan["prepared_by"] = entry.author.name
    plan["prepared_at"] = entry.at
    plan["started_at"] = plan["started_at"] or entry.at


def _or_blank(name: str, value: Any) -> Any:
    """Returns the value, or for a cleared field the empty value of its type: "", 0, False or []."""
    return type(DEFAULTS[name])() if value is None else value


def _signatures(ordered: list[Entry], current: str) -> list[PlanSignature]:
    """Lists each signer's latest signature of the current version."""
    latest: dict[tuple[str, str], PlanSignature] = {}
    for entry in ordered:
        if entry.kind == "plan_signed" and entry.data["version"] == current:
            role, name = entry.data["role"], entry.data["signed_by"]
            drawn = entry.data.get("signature", "")
            latest[role, name.casefold()] = {"role": role, "name": name, "signature": drawn, "at": entry.at}
    return list(latest.values())
