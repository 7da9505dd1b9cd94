"""A county's departments and their resources."""

from dataclasses import replace
from typing import Any
from uuid import UUID

from flask import abort, render_template, request, url_for
from flask.typing import ResponseReturnValue

from app.desk.common.declared_form import form_for
from app.desk.common.edit_form import edit_form
from app.desk.directory import editing, here
from app.desk.directory.here import blueprint, orderers
from app.rules.core.documents import new_id
from app.rules.core.field import Field, tiles
from app.rules.core.record import Document
from app.rules.ordering.directory import typing_units
from app.rules.ordering.directory.counties import Directory
from app.rules.ordering.directory.county_checks import check_names
from app.rules.ordering.directory.kinds import DEPARTMENT_FIELDS, UNIT_FIELDS, UNITS
from app.store.log import Draft


@blueprint.get("/departments/<uuid:department_id>")
@orderers
def department(department_id: UUID) -> str:
    found = here.department(now := here.directory(), department_id)
    county = here.county(now, found["fields"]["county"])
    return render_template(
        "directory/department.html", directory=now, department=found, county=county, doubts=typing_units.doubts
    )


@blueprint.route("/counties/<uuid:county_id>/departments/new", methods=["GET", "POST"])
@orderers
def new_department(county_id: UUID) -> ResponseReturnValue:
    county = here.county(opened := here.directory(), county_id)
    form = form_for([*DEPARTMENT_FIELDS, _unit_rows(opened)])

    def save(now: Directory) -> list[Draft]:
        check_names([form.values["name"]], _names(now.departments(county["id"])), "in this county")
        _check_units(form.values["units"] or [], [])
        return [Draft("department_set", new_id("department"), form.given() | {"county": county["id"]})]

    back = url_for(".county", county_id=county_id)
    return editing.form_page(form, save, back, "Add a department", lead=county["fields"]["name"])


@blueprint.route("/departments/<uuid:department_id>/name", methods=["GET", "POST"])
@orderers
def edit_department(department_id: UUID) -> ResponseReturnValue:
    opened = here.department(here.directory(), department_id)["fields"]
    form = edit_form([*DEPARTMENT_FIELDS, editing.removal("Remove it, with its resources")], opened)

    def save(now: Directory) -> list[Draft]:
        found = here.department(now, department_id)
        changes = editing.changes(form, found["fields"])
        others = [each for each in now.departments(opened["county"]) if each != found]
        check_names([changes["name"]] if "name" in changes else [], _names(others), "in this county")
        return [Draft("department_set", found["id"], changes)]

    back = url_for(".county", county_id=opened["county"]) if form.removed.data else page_of(department_id)
    return editing.form_page(form, save, back, opened["name"])


@blueprint.route("/departments/<uuid:department_id>/resources/new", methods=["GET", "POST"])
@orderers
def new_units(department_id: UUID) -> ResponseReturnValue:
    found = here.department(opened := here.directory(), department_id)
    form = form_for([replace(_unit_rows(opened), required=True)])

    def save(now: Directory) -> list[Draft]:
        _check_units(form.values["units"], listed := units_of(now, department_id))
        return [Draft("department_set", found["id"], {"units": listed + form.values["units"]})]

    return editing.form_page(form, save, page_of(department_id), "Add resources", lead=found["fields"]["name"])


@blueprint.route("/departments/<uuid:department_id>/resource", methods=["GET", "POST"])
@orderers
def unit(department_id: UUID) -> ResponseReturnValue:
    opened, name = here.directory(), request.args.get("unit", "")
    present = editing.row_named(units_of(opened, department_id), name)
    if not present and request.method == "GET":
        abort(404, "This department has no such resource.")
    form = editing.row_form([*_unit_fields(opened), editing.removal("Remove it")], present)

    def save(now: Directory) -> list[Draft]:
        old = editing.still_there(listed := units_of(now, department_id), name)
        new = old | editing.changes(form, old)
        _check_units([new], [each for each in listed if each != old])
        return [Draft("department_set", str(department_id), {"units": editing.with_row(listed, old, new)})]

    lead = here.department(opened, department_id)["fields"]["name"]
    return editing.form_page(form, save, page_of(department_id), name, lead=lead)


def units_of(now: Directory, department_id: UUID) -> list[dict[str, Any]]:
    return list(here.department(now, department_id)["fields"].get("units", []))


def page_of(department_id: UUID) -> str:
    return url_for(".department", department_id=department_id)


def _unit_fields(now: Directory) -> tuple[Field, ...]:
    return tuple(replace(each, choices=tiles(*now.kinds)) if each.name == "kind" else each for each in UNIT_FIELDS)


def _unit_rows(now: Directory) -> Field:
    return replace(UNITS, columns=_unit_fields(now), hint="Leave a type blank to work it out afterwards.")


def _names(departments: list[Document]) -> list[str]:
    return [each["fields"]["name"] for each in departments]


def _check_units(new: list[dict[str, Any]], listed: list[dict[str, Any]]) -> None:
    check_names([each["name"] for each in new], [each["name"] for each in listed], "in this department")
