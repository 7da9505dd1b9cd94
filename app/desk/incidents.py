"""Starting an incident, choosing one, and changing its name, number or zone."""

from uuid import UUID

from flask import Blueprint, abort, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from app import practice
from app.desk import where
from app.desk.declared_form import DeclaredForm, form_for
from app.desk.permissions import admins, any_account
from app.rules import times
from app.store import incidents, records

blueprint = Blueprint("incidents", __name__)


@blueprint.get("/")
@any_account
def home() -> ResponseReturnValue:
    return redirect(url_for("overview.page" if where.maybe_incident() else ".choose"))


@blueprint.get("/incidents")
@any_account
def choose() -> str:
    listed = where.open_incidents()
    closed = {each.id for each in listed if records.plan(each.id)["operations"]["closed"]}
    return render_template("incidents.html", incidents=listed, closed=closed)


@blueprint.route("/incidents/new", methods=["GET", "POST"])
@admins
def start() -> ResponseReturnValue:
    form = _form({"zone": _own_zone()})
    if form.validate_on_submit():
        with form.refusals():
            started = incidents.start(**form.given())
            return redirect(url_for("overview.page", incident_id=started.id))
    back = url_for(".choose")
    return render_template("form_page.html", title="Start an incident", form=form, button="Start it", back=back)


@blueprint.post("/incidents/practice")
@admins
def explore() -> ResponseReturnValue:
    return redirect(url_for("overview.page", incident_id=practice.make(zone=_own_zone()).id))


@blueprint.route("/incidents/<uuid:chosen>/settings", methods=["GET", "POST"])
@admins
def settings(chosen: UUID) -> ResponseReturnValue:
    incident = incidents.find(str(chosen)) or abort(404, "There is no such incident on this server.")
    form = _form({"name": incident.name, "number": incident.number, "zone": incident.zone})
    if form.validate_on_submit():
        with form.refusals():
            incidents.change(incident, **form.values)
            flash("Saved. Phones get the change at their next sync.")
            return redirect(url_for(".choose"))
    back = url_for(".choose")
    return render_template("form_page.html", title=incident.name, form=form, button="Save the incident", back=back)


def _own_zone() -> str:
    """The browser's, since a hosted server's is often UTC."""
    return times.zones().get(request.cookies.get("zone", "").lower()) or incidents.local_zone()


def _form(values: dict[str, str]) -> DeclaredForm:
    return form_for([incidents.NAME, incidents.NUMBER, incidents.ZONE], values)
