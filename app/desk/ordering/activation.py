"""Asking for the plan to be activated, the decision, the end, and the permanent register."""

from flask import Blueprint, render_template, url_for
from flask.typing import ResponseReturnValue

from app.actions.ordering import activating
from app.desk.common import context
from app.desk.common.declared_form import form_for
from app.desk.common.edit_form import keep_others_work
from app.desk.common.form_view import act_on
from app.desk.common.permissions import writers_of
from app.desk.ordering.current import followers, ordering, typed
from app.rules.core.names import KindName
from app.rules.engine.kinds import KINDS
from app.rules.ordering.activation import STATES
from app.rules.ordering.request_kinds import ACTIVATION_FIELDS
from app.store import clock, mobilization

blueprint = Blueprint("activation", __name__)

_DECISIONS: dict[KindName, tuple[str, str]] = {
    "activated": ("Activate the plan", "From this time, an arrival with no order is flagged."),
    "activation_refused": ("Do not activate", "The request stays in the register."),
    "deactivated": ("De-activate the plan", "Every resource that was ordered must be home."),
}


@blueprint.get("/activation")
@followers
def page() -> str:
    incident = context.incident()
    return render_template(
        "ordering/activation.html",
        activation=ordering().activation,
        away=activating.not_home(incident, ordering()) if ordering().is_active else [],
        register=mobilization.register(incident.practice),
        fields=ACTIVATION_FIELDS,
        states=STATES,
    )


@blueprint.route("/activation/request", methods=["GET", "POST"])
@writers_of("activation_asked")
def ask() -> ResponseReturnValue:
    activation = ordering().activation
    known = activation.fields if activation and activation.state in ("asked", "active") else {}
    form = form_for(ACTIVATION_FIELDS, known or {"asked_at": clock.now()})
    if known:
        keep_others_work(form)

    def save() -> tuple[str, str]:
        activating.ask(
            context.incident(), context.account().author, form.changes_from(known) if known else form.given()
        )
        return "The request is recorded.", url_for(".page")

    lead = "For calling on resources from other counties. Check-in and check-out work without it."
    back = url_for(".page" if activation else "incidents.choose")
    return act_on(form, save, title="Request to activate the plan", lead=lead, button="Record the request", back=back)


@blueprint.route("/activation/<any(activated, activation_refused, deactivated):kind>", methods=["GET", "POST"])
@writers_of("activated")
def decide(kind: KindName) -> ResponseReturnValue:
    office = ordering().directory.office
    usual = {
        "decided_by": office.get("authority") or context.account().name,
        "title": office.get("authority_title"),
        "decided_at": clock.now(),
    }
    form, (title, lead) = form_for(typed(kind), usual), _DECISIONS[kind]
    unfilled = [asked.fields["number"] for asked in ordering().requests if asked.unfilled]
    if unfilled and kind != "activated":
        lead += f" These requests will stay unfilled: {', '.join(unfilled)}."

    def save() -> str:
        activating.decide(context.incident(), context.account().author, kind, form.given())
        return f"{KINDS[kind].label}."

    return act_on(form, save, title=title, lead=lead, button=title, back=url_for(".page"))
