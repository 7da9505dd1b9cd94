"""Checking out from the desk: who is leaving, and the form for each step."""

from typing import Any

from flask import Blueprint, abort, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from app.desk.common import context, listing, pictures
from app.desk.common.declared_form import Boxes, DeclaredForm, form_for
from app.desk.common.edit_form import keep_others_work
from app.desk.common.formatting import plural
from app.desk.common.permissions import demobilizers, writers_of
from app.desk.common.time_input import FormTimes
from app.desk.demob import counter, loans, steps, tasks
from app.desk.demob.steps.signing import apply_rules
from app.desk.demob.steps.step import Step
from app.rules.core.errors import RefusedError
from app.rules.core.record import Resource, name_of
from app.rules.core.roles import unit_label
from app.rules.core.search import natural, plain
from app.rules.demob import dispatch_message, lent_property, plan, teamwork
from app.rules.demob.lent_property import Loan, item_words, still_held
from app.rules.demob.step_labels import AT_WORK, STEPS, UNDER_TICKS
from app.rules.demob.time_doubts import About
from app.rules.demob.travel import itinerary
from app.rules.resources.headcount import Teams
from app.store import records
from app.store.overview_cache import teams_of, teams_with

blueprint = Blueprint("check_out", __name__)

# Where a form goes back to, by the `back` in its address.
_ORIGINS = {
    "check-outs": ".page",
    "lists": "release_lists.page",
    "road": "road.page",
    "hours": "hours.page",
    "tracking": "tracking.page",
    "property": ".property_out",
    "vehicles": "yard.page",
}


@blueprint.url_value_preprocessor
def _allow_an_inspections_photos(_endpoint: str | None, values: dict[str, Any] | None) -> None:
    if values and values.get("name") == "inspected":
        pictures.make_room(pictures.MOST_PHOTOS)


@blueprint.get("/demobilize")
@demobilizers
def page() -> str:
    teams = teams_with(context.incident().id, lambda each: each["stage"] == "checking_out")
    opened = [resource for resource in teams.by_id.values() if resource["stage"] == "checking_out"]
    tops = [r for r in opened if (head := teamwork.head(teams, r)) is r or head["stage"] != "checking_out"]
    leaving = sorted(
        ((top, tasks.of(teams, top)) for top in tops), key=lambda pair: (not pair[1].mine, not pair[1].clear)
    )
    other_rules = apply_rules(plan.rules_of(records.plan(context.incident().id)), opened)
    return render_template("demob/check_outs.html", leaving=leaving, other_rules=len(other_rules))


@blueprint.get("/property")
@demobilizers
def property_out() -> str:
    query = request.args.get("q", "").strip()
    holders = {each["id"]: each for each in records.each_resource(context.incident().id) if still_held(each)}
    out = [loan for loan in lent_property.loans(holders.values()) if _is_found(query, loan)]
    out.sort(key=lambda loan: (loan.issue["data"]["unit"], natural(item_words(loan.issue))))
    shown = {"page": listing.page_of(out), "query": query, "counter": counter.as_shown()}
    return render_template("demob/property.html", loans=loans, clashes=lent_property.clashes, **shown)


def _is_found(query: str, loan: Loan) -> bool:
    return plain(query) in plain(item_words(loan.issue)) or plain(query) in plain(name_of(loan.holder))


@blueprint.route("/demobilize/<name>", methods=["GET", "POST"])
@writers_of(*map(steps.kind_of, STEPS))
def step(name: str) -> ResponseReturnValue:
    """`r` names each resource, and `unit` the line or the lender."""
    title, button, lead = STEPS.get(name) or abort(404)
    kind, unit = steps.kind_of(name), request.args.get("unit", "")
    if not tasks.may_take(name, unit):
        abort(403, "Your roles do not include this step.")
    teams = teams_of(context.incident().id, request.args.getlist("r"))
    # A duplicate that was merged away can still be reported missing, by a phone that had not heard.
    known = teams.every if name == "found" else teams.by_id
    chosen = [known[subject] for subject in request.args.getlist("r") if subject in known]
    back = _back(chosen)
    action = steps.SPECIAL.get(name, Step)(kind, teams, chosen, unit) if chosen else None
    if action and action.needs_asking():
        return render_template("demob/one_or_all.html", title=title, action=action, back=back, teamwork=teamwork)
    if not action or not action.members:
        flash(f"Nothing was saved: {action.why_not()}" if action else "Tick a resource first.", "warn")
        return redirect(back)
    form = _form(action)
    if form.validate_on_submit():
        with form.refusals():
            members = _ticked(action, form)
            drafts = action.drafts(form, members)
            saved = action.save(form, drafts)
            if request.args.get("back") == "property" and kind in counter.KINDS_SAVED:
                return redirect(counter.after_form(drafts, saved))
            heads = action.heads()
            done, *tone = action.done(drafts)
            flash(f"{done}: {name_of(heads[0]) if len(heads) == 1 else plural(len(members), 'line')}.", *tone)
            return redirect(back)
    button = UNDER_TICKS.get(name, button) if "members" in form else button
    words = {"title": f"{title}: {unit_label(unit)}" if unit else title, "button": button, "lead": lead}
    words["belongs_to"] = "resource" if name in AT_WORK else ""
    notice = _notice(teams, chosen[0]) if name == "home_notified" else None
    return render_template("demob/step.html", form=form, back=back, action=action, notice=notice, **words)


def _form(action: Step) -> DeclaredForm:
    everyone = {member["id"]: name_of(member) for member in action.members}
    ticked = Boxes("For", choices=everyone, default=[member["id"] for member in action.ticked()], validate_choice=False)
    members = {"members": ticked} if action.allows_exceptions and len(everyone) > 1 else {}
    form = form_for(action.fields(), action.initial(), **members, **action.inputs())
    if action.edits:
        keep_others_work(form, but=["members"])
    meant = [member for member in action.members if not members or member["id"] in (form.members.data or [])]
    form.times = FormTimes(About(meant, action.kind))
    return form


def _ticked(action: Step, form: DeclaredForm) -> list[Resource]:
    # The address may have listed several when the form was opened, of which one is left.
    if "members" not in form and "members" not in request.form:
        return action.members
    ticked = request.form.getlist("members")
    members = [member for member in action.members if member["id"] in ticked]
    if not members or len(members) < len(set(ticked)):
        raise RefusedError("The list has changed. Check it and save again." if ticked else "Tick at least one.")
    return members


def _back(chosen: list[Resource]) -> str:
    if origin := _ORIGINS.get(request.args.get("back", "")):
        return url_for(origin)
    return url_for("resource.page", subject=chosen[0]["id"]) if len(chosen) == 1 else url_for("master_list.page")


def _notice(teams: Teams, resource: Resource) -> dict[str, str]:
    incident, address = context.incident(), itinerary(resource["steps"]).get("dispatch_address", "")
    return {
        "subject": f"{name_of(resource)} released",
        "body": dispatch_message.message(teams, resource, incident.name, incident.zone),
        "mail": address if "@" in address else "",
        "phone": "" if "@" in address else "".join(c for c in address if c in "+0123456789"),
    }
