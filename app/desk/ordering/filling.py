"""Filling a line of a request from the offers."""

from uuid import UUID

from flask import Blueprint, abort, flash, g, request, url_for
from flask.typing import ResponseReturnValue

from app.actions.ordering import deploying
from app.desk.common import context
from app.desk.common.declared_form import form_for
from app.desk.common.form_view import act_on
from app.desk.common.time_input import FormTimes
from app.desk.ordering.current import order_of, orderers, ordering, request_of
from app.rules.ordering.order_kinds import TERMS
from app.rules.ordering.orders import identity

blueprint = Blueprint("filling", __name__)


@blueprint.route("/requests/<uuid:request_id>/lines/<int:number>", methods=["GET", "POST"])
@orderers
def fill(request_id: UUID, number: int) -> ResponseReturnValue:
    asked, chosen = request_of(request_id), request.form.getlist("offer")
    line = next((each for each in asked.lines if each.number == number), None) or abort(404, "There is no such line.")
    earlier = max(asked.orders, key=lambda order: order.versions[-1]["at"]).terms if asked.orders else {}
    activation = ordering().activation
    advisories = activation.fields.get("concerns") if activation else None
    usual = {**asked.fields, "routes": advisories, "other": asked.fields.get("comments"), **earlier}
    form = form_for(
        TERMS, usual | {"receiving_agency": line.wanted["agency"], "state_number": line.wanted.get("state_number")}
    )
    form.times = FormTimes(are_suggested=True)

    def save() -> str:
        numbers = deploying.fill(context.incident(), context.account().author, asked.id, number, chosen, form.given())
        g.pop("ordering", None)
        for order in map(order_of, numbers):
            if order.is_short_staffed:
                has, needs = order.fields["personnel"], order.terms["least_personnel"]
                flash(f"{order.terms['name']} has {has} of the {needs} people that it needs.", "warn")
        return f"Issued {', '.join(numbers)}. Each is on its county's page; call the coordinator."

    taken = deploying.taken(context.incident())
    offers = [(offer, deploying.offer_key(offer), taken.get(identity(offer.unit))) for offer in asked.offers(line)]
    title, back = f"Fill {asked.fields['number']}, line {number}", url_for("requests.page", request_id=asked.id)
    return act_on(
        form,
        save,
        "ordering/fill.html",
        title=title,
        button="Issue the orders",
        back=back,
        line=line,
        offers=offers,
        chosen=chosen,
    )
