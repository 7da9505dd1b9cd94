"""The period and the form that a page is about, and who may open them."""

from typing import Any

from flask import abort, request, url_for

from app.desk.common import context
from app.desk.common.permissions import allow
from app.rules.core.record import Operations
from app.rules.iap.forms import FORMS
from app.rules.iap.sheet import Sheet
from app.rules.resources import operations
from app.store import clock, records
from app.store.action_plans import ActionPlan

PERIOD = "/action-plan/<int:period>"
FORM = f"{PERIOD}/<any({', '.join(FORMS)}):name>"

readers = allow(*(role for form in FORMS.values() for role in form.readers))
writers = allow(*(role for form in FORMS.values() for role in form.writers))


def present_period(of: Operations) -> int:
    return operations.period_at(of, clock.now())


def last_period(of: Operations) -> int:
    """One can plan a period ahead, once the periods have their times."""
    return present_period(of) + bool(of["periods"])


def plan_of(period: int | None) -> ActionPlan:
    incident = context.incident().id
    if period is not None and not 1 <= period <= last_period(records.plan(incident)["operations"]):
        abort(404, "This incident has no such operational period yet.")
    return ActionPlan(incident, period)


def may_read(name: str) -> bool:
    return not context.account().roles.isdisjoint(FORMS[name].readers)


def may_write(name: str) -> bool:
    return not context.account().roles.isdisjoint(FORMS[name].writers)


def rack_of(plan: ActionPlan, name: str) -> str:
    """The rack in the address, once it is known that the sheet exists and that this account may read it."""
    if not may_read(name):
        abort(403, f"Your roles do not include the {FORMS[name].label}. An administrator can change them.")
    rack = request.args.get("rack", "")
    if rack not in (plan.operations["racks"] if FORMS[name].per_rack else [""]):
        abort(404, "There is no such rack.")
    return rack


def link(endpoint: str, sheet: Sheet, **more: Any) -> str:
    return url_for(endpoint, period=sheet.period.number, name=sheet.name, rack=sheet.rack or None, **more)
