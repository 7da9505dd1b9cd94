"""Writing, reviewing and signing the Demobilization Plan."""

from typing import Any

from flask import Blueprint, abort, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from wtforms import SelectField

from app.desk.common import context
from app.desk.common.declared_form import Boxes, DeclaredForm, form_for, typed_fields
from app.desk.common.edit_form import edit_form
from app.desk.common.permissions import demobilizers, writers_of
from app.desk.demob.steps.signing import apply_rules
from app.rules.core.names import KindName
from app.rules.core.record import Plan
from app.rules.core.roles import ROLES
from app.rules.demob import plan, plan_blocks
from app.rules.demob.plan_blocks import CHECKLIST, PLAN_FIELDS, PRIORITIES
from app.rules.engine.kinds import KINDS
from app.store import log, records
from app.store.log import Draft

blueprint = Blueprint("plan", __name__)

_editors = writers_of("plan_edited")
_UNIT_FIELDS = [field for field in PLAN_FIELDS if field.name.startswith("units_")]


@blueprint.get("/plan")
@demobilizers
def page() -> str:
    present = records.plan(context.incident().id)
    return render_template(
        "demob/plan.html",
        plan=present,
        blocks=plan_blocks,
        settings=[field for field in PLAN_FIELDS if field.group == "Rules"],
        missing=plan.missing_signatures(present),
        review=_review_form(present),
    )


@blueprint.route("/plan/edit", methods=["GET", "POST"])
@_editors
def edit() -> ResponseReturnValue:
    present = records.plan(context.incident().id)
    form = _edit_form(present["fields"])
    if form.validate_on_submit():
        with form.refusals():
            changes = _changes(form, present["fields"])
            # A plan's first entry holds all of it, so that it outlasts any change to the starting text.
            _write("plan_edited", changes if present["stage"] != "none" else _edited(form))
            message = "The plan is saved, and its rules apply."
            if present["signatures"] and not records.plan(present["id"])["signatures"]:
                message += " It must be signed again."
            flash(message)
            return apply()
    return render_template("demob/plan_edit.html", form=form, unit_fields=_UNIT_FIELDS)


@blueprint.post("/plan/apply")
@_editors
def apply() -> ResponseReturnValue:
    """Brings every open check-out under the plan's present rules. One that is released is not rejudged."""
    incident = context.incident().id
    opened = [resource for resource in records.each_resource(incident) if resource["stage"] == "checking_out"]
    log.write(incident, context.account().author, apply_rules(plan.rules_of(records.plan(incident)), opened))
    return redirect(url_for(".page" if request.endpoint == "plan.edit" else "check_out.page"))


@blueprint.post("/plan/review")
@_editors
def review() -> ResponseReturnValue:
    form = _review_form(_started())
    if form.validate():
        _write("plan_edited", {"checklist": form.checklist.data})
        flash("The review is saved.")
    return redirect(url_for(".page"))


@blueprint.route("/plan/sign/<any(planning_chief, command):role>", methods=["GET", "POST"])
@writers_of("plan_signed")
def sign(role: str) -> ResponseReturnValue:
    present = _started()
    if role not in context.account().roles:
        abort(403, f"Only {ROLES[role]} may sign this line.")
    form = form_for(typed_fields(KINDS["plan_signed"].fields), {"signed_by": context.account().name})
    if form.validate_on_submit():
        with form.refusals():
            _write("plan_signed", form.given() | {"role": role, "version": plan.version(present)})
            flash("Signed.")
            return redirect(url_for(".page"))
    unticked = [_in_a_sentence(words) for key, words in CHECKLIST.items() if key not in present["fields"]["checklist"]]
    lead = f"The review has not confirmed that: {'; '.join(unticked)}." if unticked else ""
    title = f"Sign the plan as {ROLES[role]}"
    return render_template(
        "common/form_page.html", title=title, lead=lead, form=form, button="Sign", back=url_for(".page")
    )


def _started() -> Plan:
    present = records.plan(context.incident().id)
    return present if present["stage"] != "none" else abort(404, "This incident has no plan yet.")


def _review_form(present: Plan) -> DeclaredForm:
    ticks = Boxes("Review checklist", choices=CHECKLIST, default=present["fields"]["checklist"])
    return edit_form([], {}, checklist=ticks)


def _edit_form(values: dict[str, Any]) -> DeclaredForm:
    order = [*values["priorities"], *[""] * len(PRIORITIES)]
    places = {
        f"priority{n}": SelectField(f"Priority {n + 1}", choices={"": "None", **PRIORITIES}, default=order[n])
        for n in range(len(PRIORITIES))
    }
    units = {
        field.name: Boxes(field.label, choices=dict(field.choices), default=values[field.name])
        for field in _UNIT_FIELDS
    }
    return edit_form(typed_fields(PLAN_FIELDS), values, **places, **units)


def _edited(form: DeclaredForm) -> dict[str, Any]:
    order = [form[f"priority{n}"].data for n in range(len(PRIORITIES))]
    units = {field.name: form[field.name].data for field in _UNIT_FIELDS}
    return {**form.values, **units, "priorities": list(dict.fromkeys(filter(None, order)))}


def _changes(form: DeclaredForm, present: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in _edited(form).items() if (value or None) != (present.get(name) or None)}


def _write(kind: KindName, data: dict[str, Any]) -> None:
    incident = context.incident().id
    log.write(incident, context.account().author, [Draft(kind, incident, data)] if data else [])


def _in_a_sentence(words: str) -> str:
    """Drops the capital of a first word, unless it is one such as ICS."""
    return words if words.split()[0].isupper() else words[0].lower() + words[1:]
