"""An order's checklists at the desk, where Logistics works through its own."""

from flask import Blueprint, abort, url_for
from flask.typing import ResponseReturnValue

from app.desk.common import context
from app.desk.common.declared_form import Boxes
from app.desk.common.edit_form import edit_form
from app.desk.common.form_view import act_on
from app.desk.common.formatting import when
from app.desk.ordering.current import order_of, orderers, ordering
from app.rules.ordering import checklists
from app.store import log
from app.store.log import Draft

blueprint = Blueprint("ticking", __name__)


@blueprint.route("/orders/<number>/checklists/<key>", methods=["GET", "POST"])
@orderers
def page(number: str, key: str) -> ResponseReturnValue:
    order, checklist = order_of(number), ordering().directory.checklists.get(key)
    if checklist is None or checklist.per != "order":
        abort(404, "There is no such checklist.")
    done = checklists.ticks(order.steps, key)
    labels = {
        item: item + (f" ({done[item]['by']}, {when(done[item]['at'])})" if item in done else "")
        for item in checklist.items
    }
    form = edit_form([], {}, items=Boxes("Done", choices=labels, default=list(done)))

    def save() -> str:
        ticked = set(form.items.data)
        differing = ticked ^ set(done)
        changed = [{"checklist": key, "item": item, "done": item in ticked} for item in labels if item in differing]
        log.write(
            context.incident().id,
            context.account().author,
            [Draft("item_ticked", order.subject, each) for each in changed],
        )
        return "The checklist is saved."

    title = f"{checklist.title}: {order.terms['name']}"
    return act_on(form, save, title=title, button="Save the checklist", back=url_for("orders.page", number=number))
