"""A county's coordinators: their appointments, and their order in the line of authority."""

from dataclasses import replace
from typing import Any
from uuid import UUID

from flask import abort, flash, redirect, request, url_for
from flask.typing import ResponseReturnValue

from app.desk.common.declared_form import DeclaredForm
from app.desk.directory import editing, here
from app.desk.directory.here import blueprint, orderers
from app.rules.core.errors import RefusedError
from app.rules.core.field import Field
from app.rules.ordering.directory.counties import Directory
from app.rules.ordering.directory.county_checks import check_coordinator, check_names
from app.rules.ordering.directory.kinds import COORDINATOR_FIELDS
from app.store.log import Draft


@blueprint.route("/counties/<uuid:county_id>/coordinator", methods=["GET", "POST"])
@orderers
def coordinator(county_id: UUID) -> ResponseReturnValue:
    """The one that `who` names, or else a new one, who goes last."""
    county, who = here.county(opened := here.directory(), county_id), request.args.get("who", "")
    present = editing.row_named(opened.coordinators(county["id"]), who)
    if who and not present and request.method == "GET":
        abort(404, "This county has no such coordinator.")
    removal = [editing.removal("Remove from the list")] if who else []
    form = editing.row_form([*_fields(opened, county["id"]), *removal], present)

    def save(now: Directory) -> list[Draft]:
        return [Draft("county_set", county["id"], _edited(form, now.coordinators(county["id"]), who))]

    back, lead = url_for(".county", county_id=county_id), county["fields"]["name"]
    return editing.form_page(form, save, back, who or "Add a coordinator", lead=lead)


@blueprint.post("/counties/<uuid:county_id>/coordinator/<any(up, down):way>")
@orderers
def move_coordinator(county_id: UUID, way: str) -> ResponseReturnValue:
    def save(now: Directory) -> list[Draft]:
        listed = now.coordinators(here.county(now, county_id)["id"])
        place = listed.index(editing.still_there(listed, request.args.get("who", "")))
        listed.insert(max(0, place + (-1 if way == "up" else 1)), listed.pop(place))
        return [Draft("county_set", str(county_id), {"coordinators": listed})]

    try:
        editing.write(save)
    except RefusedError as refusal:
        flash(str(refusal), "warn")
    return redirect(url_for(".county", county_id=county_id))


def _fields(now: Directory, county: str) -> list[Field]:
    others = tuple((key, each["fields"]["name"]) for key, each in now.counties.items() if key != county)
    return [
        replace(each, shape="choice", choices=others) if each.shape == "id" else each for each in COORDINATOR_FIELDS
    ]


def _edited(form: DeclaredForm, listed: list[dict[str, Any]], who: str) -> dict[str, Any]:
    old = editing.still_there(listed, who) if who else {}
    if not (changes := editing.changes(form, old)):
        return {}
    new = old | changes
    check_names([new["name"]], [each["name"] for each in listed if each != old], "in this line of authority")
    check_coordinator(new, here.today())
    return {"coordinators": editing.with_row(listed, old, new) if who else [*listed, new]}
