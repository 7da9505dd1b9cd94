"""The typing tables: reading, printing, changing and adding to them."""

from dataclasses import replace
from uuid import UUID

from flask import abort, render_template, request, url_for
from flask.typing import ResponseReturnValue

from app.desk.common.declared_form import form_for
from app.desk.common.download import download
from app.desk.common.edit_form import edit_form
from app.desk.directory import editing, here
from app.desk.directory.here import blueprint, orderers
from app.paper.ordering import typing_sheet
from app.rules.core.documents import new_id
from app.rules.core.field import Field
from app.rules.core.search import plain
from app.rules.ordering.directory.counties import Directory
from app.rules.ordering.directory.county_checks import check_names
from app.rules.ordering.directory.kinds import TABLE_FIELDS, TYPE_NUMBERS
from app.rules.ordering.directory.typing_checks import check_measures
from app.rules.ordering.directory.typing_defaults import USUAL_TABLES
from app.rules.ordering.directory.typing_tables import Table
from app.store.log import Draft

_NAME, _MEASURES, _NOTE = TABLE_FIELDS
_HINT = (
    "Give a number, “yes”, or a blank where a type does not ask for it. Call the staffing “People”. "
    "To add a type, fill in the last column: another appears once it is saved."
)


@blueprint.get("/types")
@orderers
def types() -> str:
    return render_template("directory/types.html", tables=here.directory().tables, usual=USUAL_TABLES, id_of=id_of)


@blueprint.get("/types.pdf")
@orderers
def types_pdf() -> ResponseReturnValue:
    incident, preparer = here.letterhead()
    return download(typing_sheet.render(incident, here.directory(), preparer), "Resource typing", "pdf")


@blueprint.route("/types/new", methods=["GET", "POST"])
@orderers
def new_table() -> ResponseReturnValue:
    form = form_for([_NAME, _measures(3), _NOTE])

    def save(now: Directory) -> list[Draft]:
        check_names([form.values["name"]], now.kinds, "a kind with a table")
        check_measures(form.values["measures"])
        return [Draft("typing_set", id_of(form.values["name"]), form.values | {"removed": None})]

    return editing.form_page(form, save, url_for(".types"), "Add a kind of resource", wide=True)


@blueprint.route("/types/<uuid:table_id>/edit", methods=["GET", "POST"])
@orderers
def edit_table(table_id: UUID) -> ResponseReturnValue:
    opened = find(here.directory(), table_id)
    way_back = "Go back to the usual table" if opened.kind in USUAL_TABLES else "Remove this kind"
    removal = [] if opened == USUAL_TABLES.get(opened.kind) and "removed" not in request.form else [way_back]
    form = edit_form([_measures(opened.types[-1]), _NOTE, *map(editing.removal, removal)], opened.as_fields())

    def save(now: Directory) -> list[Draft]:
        present = find(now, table_id).as_fields()
        changes = editing.changes(form, present)
        check_measures(changes.get("measures", []))
        return [Draft("typing_set", str(table_id), present | {"removed": None} | changes)] if changes else []

    return editing.form_page(form, save, url_for(".types"), f"Types of {opened.kind}", wide=True)


def id_of(kind: str) -> str:
    return new_id("typing_table", plain(kind))


def find(now: Directory, table_id: UUID) -> Table:
    found = (table for kind, table in now.tables.items() if id_of(kind) == str(table_id))
    return next(found, None) or abort(404, "There is no such typing table.")


def _measures(last_type: int) -> Field:
    """With one spare column. A form that is sent back keeps the columns that it had."""
    sent = [number for number in TYPE_NUMBERS if f"measures-type_{number}" in request.form]
    return replace(_MEASURES, columns=_MEASURES.columns[: 2 + max(sent, default=last_type + 1)], hint=_HINT)
