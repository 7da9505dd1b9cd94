"""The ICS 238-CG table: sorted, with columns hidden or added, on screen, as PDF and as XLSX."""

from flask import Blueprint, Response, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from app.desk.common import context, listing
from app.desk.common.download import download
from app.desk.common.edit_form import edit_form
from app.desk.common.long_exports import long_export
from app.desk.common.permissions import paperwork_readers, writers_of
from app.desk.common.preparer import preparer
from app.paper.demob import ics238
from app.rules.core.field import Field
from app.rules.demob import tracking_table
from app.rules.demob.road import CALM_STATES
from app.sheets import tracking_sheet
from app.store import clock, log, overview_cache, records
from app.store.log import Draft

blueprint = Blueprint("tracking", __name__)

_COLUMNS = Field("columns", "Added columns", "paragraph", hint="One name a line. A removed column keeps its values.")


def _table() -> tracking_table.Table:
    """`hide` names each hidden column; `away` leaves out those who are home."""
    incident, args = context.incident(), request.args
    teams, added = overview_cache.in_parts(incident.id), records.plan(incident.id)["columns"]
    sort, hidden = args.get("sort", ""), args.getlist("hide")
    return tracking_table.build(teams, added, incident.zone, sort, hidden, "away" in args, clock.now())


def _in_screen_order(columns: dict[str, str]) -> dict[str, str]:
    """Moves the present state and ETA up beside the name, where they are seen without scrolling."""
    leading = [key for key in ("agency", "name", *tracking_table.PRESENT) if key in columns]
    return {key: columns[key] for key in leading} | columns


@blueprint.get("/tracking")
@paperwork_readers
def page() -> str:
    table, added = _table(), records.plan(context.incident().id)["columns"]
    every, page = tracking_table.all_columns(added), listing.page_of(table.rows)
    shown = _in_screen_order(table.columns)
    return render_template(
        "demob/tracking.html", calm=CALM_STATES, table=table, shown=shown, added=added, every=every, page=page
    )


@blueprint.get("/ics238.<any(pdf, xlsx):ending>")
@paperwork_readers
@long_export
def export(ending: str) -> Response:
    incident, table = context.incident(), _table()
    data = (
        ics238.render(incident, table, preparer())
        if ending == "pdf"
        else tracking_sheet.as_xlsx(incident, table, clock.now())
    )
    return download(data, f"ICS 238 {incident.name}", ending)


@blueprint.route("/tracking/columns", methods=["GET", "POST"])
@writers_of("columns_set")
def columns() -> ResponseReturnValue:
    incident = context.incident().id
    form = edit_form([_COLUMNS], {"columns": "\n".join(records.plan(incident)["columns"])})
    if form.validate_on_submit():
        with form.refusals():
            names = [line.strip() for line in (form.values["columns"] or "").splitlines() if line.strip()]
            log.write(incident, context.account().author, [Draft("columns_set", incident, {"columns": names})])
            flash("Saved. Fill in a row with its Edit link.")
            return redirect(url_for(".page"))
    return render_template(
        "common/form_page.html", title="Add columns", form=form, button="Save columns", back=url_for(".page")
    )
