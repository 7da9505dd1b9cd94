"""Roll calls (PAR): starting one, and seeing who has not answered."""

from dataclasses import replace
from functools import partial
from typing import Any
from uuid import UUID

from flask import Blueprint, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from wtforms import SelectField

from app.access import phones
from app.desk.common import context, server_clock
from app.desk.common.declared_form import form_for, typed_fields
from app.desk.common.formatting import when
from app.desk.common.open_calls import open_calls
from app.desk.common.permissions import any_account, writers_of
from app.desk.common.stamp import sending
from app.desk.demob.steps.leaving import AWAY
from app.desk.resources.board import active_racks
from app.desk.roll_call.sheet import Sheet
from app.rules.core import times
from app.rules.core.errors import RefusedError
from app.rules.core.log_time import LogTime, just_before
from app.rules.core.names import KindName
from app.rules.core.record import Resource, name_of
from app.rules.engine.kinds import KINDS, label_of
from app.rules.resources import board, gate
from app.rules.resources.headcount import Teams, is_one_person
from app.rules.resources.operations import SHORTEST_TIMER_MINUTES
from app.rules.resources.self_reports import last_poster
from app.rules.roll_call import tally
from app.rules.roll_call.due import Change, due, reported_missing
from app.rules.roll_call.export_rows import STATUS_LABELS
from app.rules.roll_call.schedule import running
from app.store import clock, log, overview_cache, records
from app.store.log import Draft

blueprint = Blueprint("roll_calls", __name__)

_callers = writers_of("roll_call_started")


@blueprint.get("/roll-call")
@any_account
def page() -> str:
    """The latest, or the one that `started` names."""
    operations, racks = records.plan(context.incident().id)["operations"], active_racks()
    calls = tally.calls(operations, clock.now())
    call = next((each for each in calls if each.started == request.args.get("started")), next(iter(calls), None))
    others = [other for other in calls if other != call and not other.until]
    sheet = Sheet(context.incident().id, call, others, operations["racks"]) if call else None
    in_use = [phone for phone in phones.of_incident(context.incident().id) if phone.is_in_use()]
    log_time = LogTime.of(operations)
    return render_template(
        "roll_call/roll_call.html",
        calls=calls,
        call=call,
        sheet=sheet,
        missing=_everyone_missing(),
        place=partial(_last_place, racks),
        last_poster=last_poster,
        unheard=[phone for phone in in_use if call and log_time.stamp(phone.last_contact) < call.started],
        clock_needs=server_clock.needs(),
        timers=[] if operations["closed"] else running(operations),
        STATUS_LABELS=STATUS_LABELS,
    )


@blueprint.route("/roll-call/<any(roll_call_started, roll_call_timer):kind>", methods=["GET", "POST"])
@_callers
def start(kind: KindName) -> ResponseReturnValue:
    """`rack` names the scope whose timer is to be changed."""
    operations, chosen = records.plan(context.incident().id)["operations"], request.args.get("rack", "")
    timers = {timer.rack or "": timer.minutes for timer in running(operations) if kind == "roll_call_timer"}
    # The timer of a rack that has been removed can still be stopped.
    racks = active_racks() | {key: rack for key, rack in operations["racks"].items() if key in timers}
    present = {"minutes": timers[chosen]} if chosen in timers else {}
    choices = {"": "Everyone", **{key: rack["name"] for key, rack in racks.items()}}
    scope = SelectField("Of", choices=choices, default=chosen)
    form = form_for(typed_fields(KINDS[kind].fields), present, rack=scope)
    if form.validate_on_submit():
        with form.refusals():
            if 0 < form.given().get("minutes", 0) < SHORTEST_TIMER_MINUTES:
                raise RefusedError(f"Give at least {SHORTEST_TIMER_MINUTES} minutes.")
            rack = board.rack_data(racks, form.rack.data)
            return _save(kind, context.incident().id, form.given() | rack)
    title, button, lead = (
        "Start a roll call",
        "Start it now",
        "Call it by radio too: a phone with no signal can still answer.",
    )
    if kind == "roll_call_timer":
        title, button, lead = (
            "Roll calls on a timer",
            "Save the timer",
            "Everyone, and each rack, can have one timer. Leave the minutes blank to stop it.",
        )
    return render_template(
        "common/form_page.html", title=title, lead=lead, form=form, button=button, back=url_for(".page")
    )


@blueprint.route("/roll-call/end", methods=["GET", "POST"])
@_callers
def end() -> ResponseReturnValue:
    form = form_for(typed_fields(KINDS["roll_call_ended"].fields))
    if form.validate_on_submit():
        with form.refusals():
            return _save(
                "roll_call_ended", context.incident().id, form.given() | {"started": request.args.get("started")}
            )
    lead = "Anyone still unaccounted for stays so on its record. Only those reported missing stay in Needs attention."
    return render_template(
        "common/form_page.html", title="End the roll call", lead=lead, form=form, button="End it", back=url_for(".page")
    )


@blueprint.route("/roll-call/answer/<uuid:subject>", methods=["GET", "POST"])
@writers_of("accounted_for")
def answer(subject: UUID) -> ResponseReturnValue:
    """An answer heard by radio. One person needs no count."""
    resource = context.resource(subject)
    teams = overview_cache.teams_of(context.incident().id, [subject])
    # An open call may know it as it was before a change.
    lists = [teams, *(due(teams, call)[0] for call in open_calls(context.incident().id))]
    known = [(each, each.by_id[resource["id"]]) for each in lists if resource["id"] in each.by_id] or [
        (teams, resource)
    ]
    alone = all(is_one_person(one["fields"]) and each.strength(one) == 1 for each, one in known)
    fields = [] if alone else typed_fields(KINDS["accounted_for"].fields)
    has_left = resource["presence"] in ("off_site", "gone") or "away" in request.form
    form = form_for([*(replace(field, required=True) for field in fields), *([AWAY] if has_left else [])])
    if form.validate_on_submit():
        # With no report standing, it must not take back one that is still on its way.
        saw: dict[str, Any] = {} if reported_missing(resource) else {"saw": []}
        sending().members = {member["id"] for member, _ in teams.walk(resource)}
        said = f"{name_of(resource)} is accounted for."
        if fields:
            said = f"{name_of(resource)}: {form.given()['people']} counted."
        return _save("accounted_for", resource["id"], form.given() | saw, said)
    title, lead = (
        f"Head count of {name_of(resource)}",
        "Everyone in it whom the leader can see or hear, the leader too.",
    )
    if not fields:
        title, lead = f"{name_of(resource)} is accounted for", "Record this only if someone has seen or heard them."
    if report := reported_missing(resource):
        said = f"{report['by']} reported {name_of(resource)} missing at {when(report['at'])}."
        lead = f"{said} Recording this ends that report. {lead}"
    return render_template(
        "common/form_page.html", title=title, lead=lead, form=form, button="Record it", back=url_for(".page")
    )


@blueprint.route("/roll-call/confirm/<uuid:subject>", methods=["GET", "POST"])
@writers_of("list_confirmed")
def confirm(subject: UUID) -> ResponseReturnValue:
    """The way out when the list really was wrong. It covers the members that changed too, and needs a new count."""
    resource, teams = context.resource(subject), overview_cache.teams_of(context.incident().id, [subject])
    pending: dict[str, Change] = {}
    for listed, changes in (due(teams, call) for call in open_calls(context.incident().id)):
        inside = (each["id"] for each, _ in listed.walk(resource))
        pending |= {key: changes[key] for key in inside if key in changes and changes[key].pending}
    if not pending:
        flash("No change to it is waiting to be confirmed.", "warn")
        return redirect(url_for(".page"))
    on_scene = resource["presence"] == "on_site"
    counted = on_scene and (not is_one_person(resource["fields"]) or teams.strength(resource) > 1)
    fields = list(typed_fields(KINDS["list_confirmed"].fields))
    if counted:
        count = typed_fields(KINDS["accounted_for"].fields)[0]
        fields.append(replace(count, label="People counted just now", required=True, group="Confirmation"))
    form = form_for(fields)
    if form.validate_on_submit():
        given = form.given()
        drafts = [Draft("list_confirmed", key, {"reason": given["reason"]}) for key in pending]
        drafts += [Draft("accounted_for", resource["id"], {"people": given["people"]})] if counted else []
        log.write(context.incident().id, context.account().author, drafts)
        _say("Confirmed. The roll call now goes by the changed list.")
        return redirect(url_for(".page"))
    said = " ".join(f"{name_of(change.resource)}: {', '.join(change.words).lower()}." for change in pending.values())
    lead = f"{said} Confirm this only if you know that nobody is lost. Earlier head counts of its team no longer hold."
    return render_template(
        "common/form_page.html",
        title="The list was wrong",
        lead=lead,
        form=form,
        button="Confirm it",
        back=url_for(".page"),
    )


@blueprint.post("/roll-call/missing/<uuid:subject>")
@writers_of("accounted_for")
def missing(subject: UUID) -> ResponseReturnValue:
    resource = context.resource(subject)
    return _save("accounted_for", resource["id"], {"missing": True}, f"Reported missing: {name_of(resource)}.")


def _everyone_missing() -> list[Resource]:
    with overview_cache.up_to_date(context.incident().id) as cache:
        subjects = [subject for _, subject, _ in cache.ledger.under("alert", "missing")]
    return records.some_resources(context.incident().id, subjects)


def _say(done: str) -> None:
    """Says what was done, in green only while nobody is reported missing."""
    with overview_cache.up_to_date(context.incident().id) as cache:
        is_anyone_missing = cache.ledger.count("alert", "missing") > 0
    flash(done, "warn" if is_anyone_missing else "message")


def _save(kind: KindName, subject: str, data: dict[str, Any], said: str = "") -> ResponseReturnValue:
    log.write(context.incident().id, context.account().author, [Draft(kind, subject, data)])
    if kind == "roll_call_timer" and not data.get("minutes"):
        said = "The timer is stopped."
    _say(said or f"{label_of(kind, data)}.")
    return redirect(url_for(".page"))


def _last_place(racks: board.Racks, teams: Teams, listed: Resource) -> str | None:
    """Names the rack that it is in, or was in when it left."""
    resource = teams.every[listed["id"]]
    until = (
        just_before(gate.since(resource)) if resource["presence"] == "gone" and gate.since(resource) else times.NEVER
    )
    return racks.get(board.placed(teams, resource, racks, until).rack, {}).get("name")
