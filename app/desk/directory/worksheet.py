"""Working out a type from capabilities and staffing, for any resource or for a department's."""

from collections.abc import Mapping
from typing import Any
from uuid import UUID

from flask import abort, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from wtforms import StringField, ValidationError

from app.desk.common.declared_form import DeclaredForm
from app.desk.common.edit_form import edit_form
from app.desk.directory import departments, editing, here, tables
from app.desk.directory.here import blueprint, orderers
from app.rules.core.field import Field
from app.rules.core.search import plain
from app.rules.ordering.directory import typing_units
from app.rules.ordering.directory.counties import Directory
from app.rules.ordering.directory.typing_tables import YES, Measure, Table, figure
from app.store.log import Draft


@blueprint.route("/types/<uuid:table_id>", methods=["GET", "POST"])
@orderers
def worksheet(table_id: UUID) -> str:
    table = tables.find(here.directory(), table_id)
    return _page(table, _form(table, {}), title=f"Work out a type: {table.kind}", back=url_for(".types"))


@blueprint.route("/departments/<uuid:department_id>/resource/type", methods=["GET", "POST"])
@orderers
def type_unit(department_id: UUID) -> ResponseReturnValue:
    opened, name, back = here.directory(), request.args.get("unit", ""), departments.page_of(department_id)
    unit = editing.row_named(departments.units_of(opened, department_id), name) or abort(404, "There is no such unit.")
    table = opened.table_for(unit["kind"]) or abort(404, f"There is no typing table for “{unit['kind']}”.")
    form = _form(table, typing_units.capabilities(table, unit))

    def save(now: Directory) -> list[Draft]:
        old = editing.still_there(listed := departments.units_of(now, department_id), name)
        present = _values(table, typing_units.capabilities(table, old))
        unit.update(old | typing_units.typed(table, old, _has(table, present | editing.changes(form, present))))
        return [Draft("department_set", str(department_id), {"units": editing.with_row(listed, old, unit)})]

    if "save" in request.form and editing.saved(form, save):
        if unit["type"]:
            flash(f"{name} is saved as Type {unit['type']}.")
        else:
            flash(f"{name} meets no type, so it is listed without one. Its capabilities are saved.", "warn")
        return redirect(back)
    return _page(table, form, title=f"Work out the type of {name}", back=back, unit=unit)


def _page(table: Table, form: DeclaredForm, **shown: Any) -> str:
    if not form.errors and form.validate_on_submit():
        has = _has(table, form.values)
        shown |= {"earned": table.type_of(has), "shortfalls": table.shortfalls(has)}
    return render_template("directory/worksheet.html", table=table, form=form, **shown)


def _form(table: Table, has: Mapping[str, str]) -> DeclaredForm:
    form = edit_form(map(_field, table.measures), _values(table, has))
    for field in form.declared:
        if field.shape == "text":
            form[field.name].validators = [_a_number]
        if field.shape != "yes_no":
            form[field.name].render_kw = {"inputmode": "decimal"}
    return form


def _field(measure: Measure) -> Field:
    name = f"has_{plain(measure.name)}"
    if measure.is_staffing:
        return Field(name, measure.label, "count", maximum=999)
    return Field(name, measure.label, "yes_no" if measure.is_yes_no else "text", maximum=15)


def _a_number(_form: DeclaredForm, field: StringField) -> None:
    if (typed := (field.data or "").strip()) and figure(typed) in (None, YES):
        raise ValidationError(f"{field.label.text} must be a number with no unit, such as 1,000 or 2.5.")


def _values(table: Table, has: Mapping[str, str]) -> dict[str, Any]:
    """Capabilities as the form holds them."""
    known = (each for each in table.measures if each.name in has and each.is_yes_no == (has[each.name] == YES))
    return {_field(each).name: each.is_yes_no or has[each.name] for each in known}


def _has(table: Table, values: Mapping[str, Any]) -> dict[str, str]:
    given = {each.name: values.get(_field(each).name) for each in table.measures}
    figures = {name: YES if value is True else figure(str(value)) for name, value in given.items()}
    return {name: each for name, each in figures.items() if each}
