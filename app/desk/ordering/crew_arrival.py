"""Checking in, by name, the listed crew of an ordered resource that is here already."""

from flask import Blueprint, flash, g, redirect, url_for
from flask.typing import ResponseReturnValue

from app.actions.ordering import arriving
from app.desk.common import context
from app.desk.common.declared_form import Boxes, form_for
from app.desk.common.form_view import act_on
from app.desk.common.formatting import when
from app.desk.common.permissions import may_open, writers_of
from app.desk.ordering.current import awaited, order_of, ordering, uses_ordering
from app.rules.claims.responsibility import to_the_minute
from app.rules.core.errors import RefusedError
from app.rules.core.field import Field
from app.store import clock, log

blueprint = Blueprint("crew_arrival", __name__)


@blueprint.route("/orders/<number>/crew/check-in", methods=["GET", "POST"])
@writers_of("checked_in")
def page(number: str) -> ResponseReturnValue:
    """Offers all who are awaited, and their team's check-in time."""
    order = order_of(number)
    name, crew, (arrived, _) = order.terms["name"], awaited(order), order.deployment
    back = url_for("resource.page", subject=order.subject)
    if may_open("orders.page"):
        back = url_for("orders.page", number=number)
    if not crew or not arrived:
        flash(f"None of the crew of {name} is waiting to be checked in.")
        return redirect(back)
    names = {member.id: member.name for member in crew}
    hint = f"{name} checked in at {when(arrived)}. Change it if they came later."
    time = Field("checked_in_at", "Check-in time", "time", hint=hint)
    ticks = Boxes("Who is here", choices=names, default=list(names), validate_choice=False)
    form = form_for([time], {"checked_in_at": arrived}, members=ticks)

    def save() -> str:
        here = [member for member in crew if member.id in form.members.data]
        if not here:
            raise RefusedError("Tick those who are here.")
        at = form.values["checked_in_at"] or clock.now()
        if to_the_minute(at) == to_the_minute(arrived):
            at = arrived
        log.write(
            context.incident().id, context.account().author, arriving.boarding(context.incident(), order, here, at)
        )
        return f"Checked in at {when(at)}: {', '.join(member.name for member in here)}."

    lead = f"From the crew list of order {number}. Untick any who did not come."
    return act_on(
        form, save, title=f"Check in the crew of {name}", lead=lead, button="Check them in", back=back, flat=True
    )


def address_for(subject: str) -> str | None:
    """Returns this page's address, if that resource came on an order whose crew is still awaited."""
    # It may have checked in during this request.
    g.pop("ordering", None)
    g.pop("ordered_teams", None)
    for order in ordering().orders if uses_ordering() else []:
        if order.subject == subject and awaited(order):
            return url_for("crew_arrival.page", number=order.number)
    return None
