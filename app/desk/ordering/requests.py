"""The board of requests, and each one's way to approval and an inquiry."""

from uuid import UUID

from flask import Blueprint, render_template, url_for
from flask.typing import ResponseReturnValue
from wtforms import SelectField

from app.actions.ordering import requesting
from app.desk.common import context
from app.desk.common.declared_form import Boxes, form_for
from app.desk.common.edit_form import edit_form
from app.desk.common.form_view import act_on
from app.desk.common.permissions import writers_of
from app.desk.ordering import shared_forms
from app.desk.ordering.current import followers, orderers, ordering, request_of, typed, with_kinds
from app.rules.ordering.request_kinds import REQUEST_FIELDS
from app.store import clock

blueprint = Blueprint("requests", __name__)


@blueprint.get("/requests")
@followers
def board() -> str:
    return render_template("ordering/board.html", ordering=ordering())


@blueprint.route("/requests/new", methods=["GET", "POST"])
@writers_of("requested")
def new() -> ResponseReturnValue:
    return shared_forms.request_form(context.account().author, back=url_for(".board"), template="ordering/form.html")


@blueprint.get("/requests/<uuid:request_id>")
@followers
def page(request_id: UUID) -> str:
    shown = [field for field in REQUEST_FIELDS if field.group and field.name != "lines"]
    return render_template(
        "ordering/request.html", ordering=ordering(), asked=request_of(request_id), fields=shown, now=clock.now()
    )


@blueprint.route("/requests/<uuid:request_id>/decide", methods=["GET", "POST"])
@writers_of("request_decided")
def decide(request_id: UUID) -> ResponseReturnValue:
    asked = request_of(request_id)
    verdict = SelectField("Decision", choices={"approve": "Approve these lines", "deny": "Deny the request"})
    form = edit_form(
        map(with_kinds, typed("request_decided")), {"lines": [line.wanted for line in asked.lines]}, verdict=verdict
    )

    def save() -> str:
        requesting.decide(
            context.incident(), context.account().author, asked.id, form.verdict.data == "deny", form.given()
        )
        return f"{asked.fields['number']} is {'denied' if form.verdict.data == 'deny' else 'approved'}."

    title, back = f"Decide {asked.fields['number']}", url_for(".page", request_id=asked.id)
    lead = "Change a line to approve it with an amendment. What was asked for is kept."
    return act_on(form, save, "ordering/form.html", title=title, lead=lead, button="Record the decision", back=back)


@blueprint.route("/requests/<uuid:request_id>/inquiry", methods=["GET", "POST"])
@orderers
def inquire(request_id: UUID) -> ResponseReturnValue:
    asked, counties = request_of(request_id), ordering().directory.counties
    others = {key: county["fields"]["name"] for key, county in counties.items() if key != asked.fields["county"]}
    form = form_for(typed("inquired"), asked.fields, counties=Boxes("Counties to ask", choices=others))

    def save() -> str:
        requesting.inquire(context.incident(), context.account().author, asked.id, form.counties.data, form.given())
        return "The inquiry is on each county's page. Muster sends no message, so call them or send them their link."

    title, back = f"Availability inquiry for {asked.fields['number']}", url_for(".page", request_id=asked.id)
    lead = "This is not an order to deploy. It asks what each county could send for the lines that are unfilled."
    return act_on(form, save, title=title, lead=lead, button="Ask them", back=back)


@blueprint.route("/inquiries/<uuid:inquiry_id>/<uuid:county>", methods=["GET", "POST"])
@orderers
def answer(inquiry_id: UUID, county: UUID) -> ResponseReturnValue:
    back = url_for(".page", request_id=shared_forms.inquiry_to(inquiry_id, str(county))["fields"]["request"])
    return shared_forms.answer_form(
        context.account().author, inquiry_id, str(county), back=back, template="ordering/answer.html"
    )
