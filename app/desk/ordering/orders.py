"""Each order, with its history, and what the desk can do about it."""

from collections.abc import Callable
from dataclasses import replace

from flask import Blueprint, flash, redirect, render_template, url_for
from flask.typing import ResponseReturnValue

from app.actions.ordering import deploying, reporting
from app.desk.common import context
from app.desk.common.declared_form import form_for, typed_fields
from app.desk.common.edit_form import edit_form
from app.desk.common.form_view import act_on
from app.desk.ordering import crew_list
from app.desk.ordering.current import awaited, followers, order_of, orderers, ordering, typed
from app.rules.core.field import Field
from app.rules.core.kind import REASON
from app.rules.core.names import KindName
from app.rules.engine.privacy import ORDER_CONTACTS
from app.rules.ordering.checklists import ticks
from app.rules.ordering.order_kinds import STAFF_TERMS, TERMS
from app.rules.resources.ics211_blocks import BY_NAME

blueprint = Blueprint("orders", __name__)

_STAFF = (
    Field("name", "To", required=True),
    replace(BY_NAME["agency"], group=""),
    replace(BY_NAME["contact"], group=""),
)
_STAFF_TERMS = (
    replace(TERMS[0], group=STAFF_TERMS[0].group, required=False, hint="Whom they work for, and who is billed."),
    *STAFF_TERMS,
)
_AMENDED_STAFF = (replace(_STAFF_TERMS[0], required=True), *STAFF_TERMS)


@blueprint.get("/orders")
@followers
def listing() -> str:
    return render_template("ordering/orders.html", orders=ordering().orders, active=ordering().is_active)


@blueprint.get("/orders/<number>")
@followers
def page(number: str) -> str:
    order = order_of(number)
    fields = typed_fields((*TERMS, *STAFF_TERMS))
    lists = ordering().directory.checklists.items()
    done = [(key, each, len(ticks(order.steps, key).keys() & each.items)) for key, each in lists if each.per == "order"]
    return render_template(
        "ordering/order.html",
        order=order,
        fields=fields,
        awaited=awaited(order),
        checklists=done,
        reports=reporting.offered(order),
        with_numbers=ORDER_CONTACTS not in context.withheld("page"),
    )


@blueprint.route("/staff-order", methods=["GET", "POST"])
@orderers
def staff() -> ResponseReturnValue:
    aided = next((line.wanted["agency"] for each in reversed(ordering().requests) for line in each.lines), None)
    usual = {"by_order_of": ordering().directory.office.get("authority"), "receiving_agency": aided}
    form = form_for([*_STAFF, *_STAFF_TERMS], usual)

    def save() -> tuple[str, str]:
        number = deploying.send_staff(context.incident(), context.account().author, form.given())
        return f"Issued {number}.", url_for(".page", number=number)

    page = {"title": "Staff deployment order", "button": "Issue the order", "back": url_for(".listing"), "flat": True}
    return act_on(form, save, "ordering/form.html", **page)


@blueprint.route("/orders/<number>/amend", methods=["GET", "POST"])
@orderers
def amend(number: str) -> ResponseReturnValue:
    order = order_of(number)
    form = edit_form([*typed_fields(_AMENDED_STAFF if order.terms.get("staff") else TERMS), REASON], order.terms)

    def save() -> str:
        changes = {name: value for name, value in form.changes_from(order.terms).items() if name != "reason"}
        changes |= deploying.from_shifts(context.incident(), changes) if "shifts" in changes else {}
        deploying.amend(context.incident(), context.account().author, number, changes, form.values["reason"])
        return "The order is amended. Tell its county, and print it again."

    page = {"title": f"Amend {number}", "lead": "The earlier order is kept.", "button": "Issue the amended order"}
    return act_on(form, save, "ordering/form.html", back=url_for(".page", number=number), **page)


@blueprint.route("/orders/<number>/cancel", methods=["GET", "POST"])
@orderers
def cancel(number: str) -> ResponseReturnValue:
    lead = "If it has left, it is tracked until it is back home."
    done = f"{number} is cancelled. Call the leader: their phone may have no signal."
    return _with_a_reason("Cancel", deploying.cancel, number, lead, done)


@blueprint.route("/orders/<number>/reinstate", methods=["GET", "POST"])
@orderers
def reinstate(number: str) -> ResponseReturnValue:
    lead, done = "It counts towards its request again.", f"{number} stands again. Tell its county."
    return _with_a_reason("Reinstate", deploying.reinstate, number, lead, done)


def _with_a_reason(verb: str, act: Callable[..., None], number: str, lead: str, done: str) -> ResponseReturnValue:
    title, form = f"{verb} {number}, {order_of(number).terms['name']}", form_for(typed("order_cancelled"))

    def save() -> str:
        act(context.incident(), context.account().author, number, form.values["reason"])
        return done

    return act_on(form, save, title=title, lead=lead, button=f"{verb} the order", back=url_for(".page", number=number))


@blueprint.route("/orders/<number>/crew", methods=["GET", "POST"])
@orderers
def crew(number: str) -> ResponseReturnValue:
    return crew_list.crew_form(context.account().author, order_of(number), back=url_for(".page", number=number))


@blueprint.post("/orders/<number>/<any(departed, back_at_base, arrived_home):kind>")
@orderers
def report(number: str, kind: KindName) -> ResponseReturnValue:
    flash(reporting.report(context.incident(), context.account().author, order_of(number), kind))
    return redirect(url_for(".page", number=number))
