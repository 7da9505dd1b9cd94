"""Closing an incident. It only marks the end: an entry that arrives later is kept like any other."""

from typing import Any

from flask import Blueprint, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from wtforms import BooleanField, HiddenField
from wtforms.validators import InputRequired

from app.access import phones
from app.desk.admin import recovery
from app.desk.common import context
from app.desk.common.declared_form import form_for, typed_fields
from app.desk.common.open_calls import open_calls_with_totals
from app.desk.common.permissions import writers_of
from app.rules.core.names import KindName
from app.rules.core.record import AT_THE_INCIDENT
from app.rules.engine.kinds import KINDS
from app.rules.resources.progress import is_on_the_road
from app.rules.roll_call.due import everyone_missing
from app.store import held, hours, log, records
from app.store.log import Draft
from app.store.upkeep import restores

blueprint = Blueprint("closing", __name__)

_NAMED = 20


@blueprint.route("/close", methods=["GET", "POST"])
@writers_of("incident_closed")
def page() -> ResponseReturnValue:
    incident = context.incident().id
    closed = records.plan(incident)["operations"]["closed"]
    still_here, not_home = _unsettled(incident)
    unheard = _unheard(incident)
    missing = [resource for resource, _ in everyone_missing(records.each_resource(incident))]
    open_calls = open_calls_with_totals(incident)
    to_sign_again = [] if closed else hours.to_sign_again(context.incident())
    is_waiting = bool(unheard or held.count(incident) or to_sign_again)
    worrying = not closed and bool(missing or open_calls or still_here or not_home or is_waiting)
    confirm: dict[str, Any] = {
        "anyway": BooleanField("Close it anyway", [InputRequired("Tick the box to close it anyway.")])
    }
    kind: KindName = "incident_reopened" if closed else "incident_closed"
    if request.form.get("action", kind) != kind:
        flash(f"The incident is {'closed' if closed else 'open'} already. Nothing more was saved.")
        return redirect(url_for("overview.page"))
    form = form_for(typed_fields(KINDS[kind].fields), action=HiddenField(default=kind), **(confirm if worrying else {}))
    if form.validate_on_submit():
        log.write(incident, context.account().author, [Draft(kind, incident, form.given())])
        flash(f"{KINDS[kind].label}.")
        return redirect(url_for("overview.page"))
    page: dict[str, Any] = {
        "closed": closed,
        "still_here": len(still_here),
        "not_home": len(not_home),
        "unheard": unheard,
        "open_calls": open_calls,
        "to_sign_again": to_sign_again,
        "held": held.count(incident),
    }
    page["listed"] = records.some_resources(incident, not_home[:_NAMED])
    page["listed_here"] = records.some_resources(incident, still_here[:_NAMED])
    return render_template("admin/closing.html", form=form, missing=missing, back=url_for("paperwork.page"), **page)


def _unsettled(incident: str) -> tuple[list[str], list[str]]:
    """The ids of those who must still check out at the gate, and of those who must still get home."""
    still_here: dict[str, None] = {}
    not_home: dict[str, None] = {}
    for each in records.each_resource(incident):
        is_here = each["presence"] in AT_THE_INCIDENT
        if not context.leaves_by_ics221() and is_here:
            still_here[each["id"]] = None
        elif is_here or is_on_the_road(each) or (context.leaves_by_ics221() and each["stage"] == "expected"):
            not_home[each["id"]] = None
    return list(still_here), list(not_home)


def _unheard(incident: str) -> list[phones.Phone]:
    """After a restore, a phone that called a minute ago may hold the only copy of a check-in."""
    restore = restores.latest()
    awaited = {phone.id for phone in recovery.awaited(restore, incident)} if restore else set()
    return [each for each in phones.of_incident(incident) if each.is_silent() or each.waiting or each.id in awaited]
