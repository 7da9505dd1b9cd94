"""Reads back the holds that a list gives in words, and makes the steps that keep each of them standing.

A list holds no signatures, so nothing here clears anything: no approval, sign-off, inspection or waiver is made.
"""

import re
from collections.abc import Iterator
from typing import Any, Literal, cast

from app.importing.line import ImportLine, Told, brief
from app.rules.core.field import LIST_LIMIT, TEXT_LIMIT
from app.rules.core.kind import UNIT
from app.rules.core.names import Hold
from app.rules.core.record import Plan
from app.rules.core.resource_fields import as_fields
from app.rules.core.roles import ROLES, unit_label, unit_named
from app.rules.demob import plan, travel
from app.rules.engine.kinds import KINDS
from app.rules.resources.wording import HOLDS

LENDERS = KINDS["property_issued"].writers
_WORDS = {name: re.compile(re.escape(what).replace(r"\{\}", "(.+)"), re.I) for name, (what, _) in HOLDS.items()}
_ROLES = {label.casefold(): role for role, label in ROLES.items()}
# Only a plan's rules raise these, or keep them up once the journey's times are lost.
_OF_A_PLAN: tuple[Hold, ...] = ("travel", "rest", "arrival", "ics214", "briefing")


def parts(cell: str) -> list[str]:
    return [part for each in cell.split(";") if (part := each.strip())]


def codes(line: ImportLine) -> list[Hold]:
    found = []
    for said in parts(line.status_cells.get("holds", "")):
        if known := next(((name, hit) for name, words in _WORDS.items() if (hit := words.fullmatch(said))), None):
            found.append(cast(Hold, ":".join([known[0], *map(_unit, known[1].groups())])))
        else:
            line.doubt(f"The list has it held by “{brief(said)}”, which is no hold that Muster knows.")
    return found


def on_scene(line: ImportLine, holds: list[Hold]) -> Iterator[Told]:
    if "missing" in holds:
        yield "accounted_for", {"missing": True}
    if "critical" in holds:
        yield "kept_back", {"reason": "The imported list has it kept back."}
    if "rating" in holds:
        yield "rating_asked", {}
    issued = [
        (_unit(unit), item) for unit, _, item in (e.partition(":") for e in parts(line.status_cells.get("lent", "")))
    ]
    issued += [(unit, "") for unit in _units_of(holds, "property") if unit not in dict(issued)]
    for unit, item in issued:
        if unit in LENDERS:
            yield "property_issued", {"unit": unit, "item": item.strip()[:TEXT_LIMIT] or "Not named in the list"}
        else:
            line.doubt(f"The list has it holding property of “{brief(unit_label(unit))}”, which issues none here.")


def check_out(line: ImportLine, holds: list[Hold], incident_plan: Plan) -> Iterator[Told]:
    """Its boxes ticked and unsigned, under the incident's rules and any stricter ones that the list shows."""
    units = [*map(_unit, parts(line.status_cells.get("units", ""))), *_units_of(holds, "signoff")]
    units = list(dict.fromkeys(filter(None, units)))[:LIST_LIMIT] or plan.usual_units(
        incident_plan, as_fields(line.fields)
    )
    yield "checkout_opened", {"units": units}
    rules: dict[str, Any] | None = plan.rules_of(incident_plan)
    if rules or not set(holds).isdisjoint(_OF_A_PLAN):
        needs = {f"needs_{hold}": True for hold in ("ics214", "briefing") if hold in holds}
        yield "rules_applied", (rules or {**travel.USUAL_RULES, "ratings": "none"}) | needs
    signing = f", and {', '.join(map(unit_label, units))} must sign" if units else ""
    line.note(f"Its check-out is still open. A list holds no signatures, so it needs approval again{signing}.")


def _units_of(holds: list[Hold], name: Literal["signoff", "property"]) -> list[str]:
    return [hold.partition(":")[2] for hold in holds if hold.startswith(f"{name}:")]


def _unit(label: str) -> str:
    return (_ROLES.get(label.strip().casefold()) or unit_named(label))[: UNIT.limit].strip()
