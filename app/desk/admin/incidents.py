"""Starting an incident, choosing one, and changing its settings."""

from typing import Any
from uuid import UUID

from flask import Blueprint, abort, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from wtforms import BooleanField, SelectField

from app import practice
from app.access import accounts, coming_along
from app.actions import set_up_like
from app.desk.common import context
from app.desk.common.declared_form import Boxes, DeclaredForm, form_for
from app.desk.common.edit_form import keep_others_work
from app.desk.common.permissions import admins, any_account
from app.rules.core import times
from app.rules.engine.kinds import KINDS
from app.rules.resources.ics211_blocks import ASKABLE, BY_NAME, USUALLY_ASKED
from app.store import gate_settings, incidents, records
from app.store.database import writing
from app.store.incidents import Incident

blueprint = Blueprint("incidents", __name__)

_LEAVING = (
    "At the gate, a recorder's check-out is complete."
    " By ICS 221, each release is approved and signed, and tracked until they are home."
)
_REQUIRED = "This incident has a demobilization plan or an activation, so people leave by ICS 221."
_ASKING = "Each moves with one tap, and keeps its name, job and place. First revoke any that is lost."
# The rest are copied from the list of incidents.
_RECENT = 3


@blueprint.get("/")
@any_account
def home() -> ResponseReturnValue:
    return redirect(url_for("overview.page" if context.maybe_incident() else ".choose"))


@blueprint.get("/incidents")
@any_account
def choose() -> str:
    listed = context.open_incidents()
    closed = {each.id for each in listed if records.plan(each.id)["operations"]["closed"]}
    return render_template("admin/incidents.html", incidents=listed, closed=closed)


@blueprint.route("/incidents/new", methods=["GET", "POST"])
@admins
def start() -> ResponseReturnValue:
    real = [each for each in incidents.newest_first() if not each.practice]
    earlier = _to_copy(real)
    form = _form_like(earlier) if earlier else _form({"zone": _own_zone()})
    if form.validate_on_submit():
        with form.refusals(), writing():
            started = incidents.start(**form.given())
            _save_the_gate(started.id, form)
            if earlier:
                _set_up_like(earlier, started, form.ask_phones.data)
            return redirect(url_for("overview.page", incident_id=started.id))
    has_a_plan = earlier and records.plan(earlier.id)["stage"] != "none"
    return render_template(
        "admin/start_incident.html", form=form, earlier=earlier, has_a_plan=has_a_plan, recent=real[:_RECENT]
    )


@blueprint.post("/incidents/practice")
@admins
def explore() -> ResponseReturnValue:
    make = practice.make_small if request.args.get("size") == "small" else practice.make
    return redirect(url_for("overview.page", incident_id=make(zone=_own_zone()).id))


@blueprint.route("/incidents/<uuid:chosen>/settings", methods=["GET", "POST"])
@admins
def settings(chosen: UUID) -> ResponseReturnValue:
    incident = incidents.find(str(chosen)) or abort(404, "There is no such incident on this server.")
    form = _form({"name": incident.name, "number": incident.number, "zone": incident.zone}, incident.id)
    keep_others_work(form)
    if form.validate_on_submit():
        with form.refusals(), writing():
            _save_the_gate(incident.id, form)
            incidents.change(incident, **form.values)
            flash("Saved. Phones get the change at their next sync.")
            return redirect(url_for(".choose"))
    may_plan = KINDS["plan_edited"].may_write(accounts.roles_at(context.account(), incident.id), {})
    offer_a_plan = may_plan and records.plan(incident.id)["stage"] == "none"
    return render_template("admin/incident_settings.html", chosen=incident, form=form, offer_a_plan=offer_a_plan)


def _own_zone() -> str:
    """The browser's, since a hosted server's is often UTC."""
    return times.zones().get(request.cookies.get("zone", "").lower()) or incidents.local_zone()


def _to_copy(real: list[Incident]) -> Incident | None:
    """Returns the earlier incident that the address names, if it names one."""
    if "like" not in request.args:
        return None
    found = next((each for each in real if each.id == request.args["like"]), None)
    return found or abort(404, "There is no such incident to copy. A practice incident cannot be copied.")


def _form_like(earlier: Incident) -> DeclaredForm:
    ask_phones = BooleanField(f"Ask the phones of {earlier.name} to come along", description=_ASKING)
    return _form({"zone": earlier.zone}, earlier.id, is_new=True, ask_phones=ask_phones)


def _set_up_like(earlier: Incident, started: Incident, asks_phones: bool) -> None:
    set_up_like.copy(earlier, started, context.account().author)
    message = f"It is set up like {earlier.name}."
    if asks_phones:
        coming_along.ask(earlier, started)
        message += " Its phones are asked at their next sync. See who has come under Set-up, Phones."
    flash(message)


def _form(values: dict[str, str], incident: str = "", is_new: bool = False, **more: Any) -> DeclaredForm:
    """Builds the form with the settings of the incident with that id, or with the usual ones."""
    ways, way, hint = gate_settings.WAYS_OF_LEAVING, "gate", _LEAVING
    asks: tuple[str, ...] = USUALLY_ASKED
    if incident:
        asks = gate_settings.of(incident).asks
        if gate_settings.by_ics221(incident):
            way = "ics221"
        if gate_settings.required_since(incident) and not is_new:
            ways, hint = {way: ways[way]}, _REQUIRED
    return form_for(
        [incidents.NAME, incidents.NUMBER, incidents.ZONE],
        values,
        leaving=SelectField("How people leave", choices=ways, default=way, description=hint, validate_choice=False),
        inspections=Boxes(
            "Vehicle inspections",
            choices=gate_settings.INSPECTIONS,
            default=gate_settings.of(incident).inspections if incident else [],
            description="By ICS 221, every vehicle needs a release inspection whatever is ticked here.",
        ),
        asks=Boxes(
            "What a walk-up is asked for, beside the name",
            choices={name: BY_NAME[name].label for name in ASKABLE},
            default=asks,
            description="The rest can still be given, under headings that are folded away.",
        ),
        **more,
    ).declared_first()


def _save_the_gate(incident: str, form: DeclaredForm) -> None:
    # A form that lacks these questions has unticked nothing.
    if "leaving" in request.form:
        gate_settings.set_leaving(incident, form.leaving.data)
        gate_settings.set_asks(incident, form.asks.data)
        gate_settings.set_inspections(incident, form.inspections.data)
