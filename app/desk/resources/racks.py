"""The racks, the least to keep in staging, the operational periods and the work limits."""

from typing import Any, cast
from uuid import UUID

from flask import Blueprint, abort, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from wtforms import BooleanField, SelectField

from app.desk.common import context
from app.desk.common.declared_form import DeclaredForm, typed_fields
from app.desk.common.edit_form import edit_form
from app.desk.common.permissions import writers_of
from app.desk.resources.board import active_racks
from app.rules.core.errors import RefusedError
from app.rules.core.names import KindName
from app.rules.core.record import Minimum
from app.rules.engine.kinds import KINDS
from app.rules.resources import operations, staging
from app.rules.resources.rack_names import new_rack_id, rack_named
from app.store import clock, log, overview_cache, records
from app.store.log import Draft

blueprint = Blueprint("layout", __name__)

_planners = writers_of("rack_set")


@blueprint.get("/layout")
@writers_of("rack_set", "minimum_set")
def page() -> str:
    present = records.plan(context.incident().id)["operations"]
    with overview_cache.up_to_date(context.incident().id) as cache:
        levels = list(staging.levels(present, cache.ledger.sums))
    return render_template(
        "resources/racks.html",
        racks=active_racks(),
        operations=present,
        periods=operations.periods(present, clock.now()),
        levels=levels,
        minimum_words=staging.minimum_words,
    )


@blueprint.route("/racks/new", methods=["GET", "POST"], defaults={"rack_id": None})
@blueprint.route("/racks/<uuid:rack_id>", methods=["GET", "POST"])
@_planners
def rack(rack_id: UUID | None) -> ResponseReturnValue:
    others = active_racks()
    present = others.pop(str(rack_id), None) or (
        abort(404, "There is no such rack.") if rack_id else {"kind": "division"}
    )
    branches = {"": "None", **{key: other["name"] for key, other in others.items() if other["kind"] == "branch"}}
    more: dict[str, Any] = {
        "branch": SelectField("In the branch", choices=branches, default=present.get("branch") or "")
    }
    if rack_id:
        more["removed"] = BooleanField("Remove it. Its cards go to no rack.")
    form = edit_form(typed_fields(KINDS["rack_set"].fields), present, **more).declared_first()
    if form.validate_on_submit():
        with form.refusals():
            if rack_named(form.values["name"], others):
                raise RefusedError("There is a rack of that name already.")
            every = records.plan(context.incident().id)["operations"]["racks"]
            data = {
                "rack": str(rack_id or new_rack_id(form.values["name"], every)),
                "branch": form.branch.data,
                "removed": bool(rack_id and form.removed.data),
            }
            return _save("rack_set", form.given() | data)
    lead = "Whoever checked in with this name as their assignment or location starts in it."
    return _form(present.get("name", "Add a rack"), form, lead)


@blueprint.route("/racks/<uuid:rack_id>/minimum", methods=["GET", "POST"])
@writers_of("minimum_set")
def minimum(rack_id: UUID) -> ResponseReturnValue:
    """Sets the least to keep in a staging area. `kind` and `type` name one that is to be changed."""
    area = active_racks().get(str(rack_id))
    if not area or area["kind"] != "staging":
        abort(404, "There is no such staging area.")
    fields = typed_fields(KINDS["minimum_set"].fields)
    present: dict[str, Any] = {}
    for each in records.plan(context.incident().id)["operations"].get("minimums", []):
        if each["rack"] == str(rack_id) and staging.sort_of(each) == staging.sort_of(request.args):
            present = dict(each)
    title = f"Least to keep in {area['name']}"
    if "kind" in request.args:
        present = {"kind": request.args["kind"], "type": request.args.get("type", ""), "least": 0} | present
        title += f": {staging.minimum_words(cast(Minimum, present))}"
        fields = [field for field in fields if field.name == "least"]
    form = edit_form(fields, present)
    if form.validate_on_submit():
        with form.refusals():
            return _save("minimum_set", present | form.given() | {"rack": str(rack_id)})
    lead = "When fewer are available there, Needs attention says so, as do the phones of Operations and of the area."
    return _form(title, form, lead)


@blueprint.route("/layout/<any(periods_set, limits_set):kind>", methods=["GET", "POST"])
@_planners
def setting(kind: KindName) -> ResponseReturnValue:
    limits = records.plan(context.incident().id)["operations"]["limits"]
    form = edit_form(typed_fields(KINDS[kind].fields), {"hours": "12", **limits})
    if form.validate_on_submit():
        return _save(kind, form.given())
    if kind == "limits_set":
        return _form("Work limits", form, "Past either, a resource is listed under Needs attention. 0 turns one off.")
    return _form(
        "Operational periods", form, "They follow one another from this time. Earlier periods stay as they were."
    )


def _form(title: str, form: DeclaredForm, lead: str) -> str:
    return render_template(
        "common/form_page.html", title=title, lead=lead, form=form, button="Save", back=url_for(".page")
    )


def _save(kind: KindName, data: dict[str, Any]) -> ResponseReturnValue:
    incident = context.incident().id
    log.write(incident, context.account().author, [Draft(kind, incident, data)])
    flash("Saved. Phones get it at their next sync.")
    return redirect(url_for(".page"))
