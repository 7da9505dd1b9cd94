"""Taking a logged cost off a claim, wherever it was entered."""

from flask import Blueprint, abort, g, request, url_for
from flask.typing import ResponseReturnValue

from app.desk.claims.current import address_of, all_claims, claim_of
from app.desk.common import context
from app.desk.common.declared_form import form_for
from app.desk.common.form_view import act_on
from app.desk.common.permissions import allow
from app.desk.ordering.current import order_of
from app.rules.claims.items import Item
from app.rules.claims.twice import described
from app.rules.core.kind import REASON
from app.rules.core.roles import COORDINATORS
from app.rules.ordering.cost_entries import SUBJECT, is_from_paper
from app.store import log
from app.store.log import Draft

blueprint = Blueprint("claim_voiding", __name__)


@blueprint.route("/claims/<uuid:claim_id>/void", methods=["GET", "POST"])
@allow(*COORDINATORS)
def void(claim_id: object) -> ResponseReturnValue:
    """Voids every entry of an item, so that no part of a leg is left under way."""
    claim, item = claim_of(claim_id), _logged_item()
    form = form_for([REASON])

    def save() -> tuple[str, str]:
        drafts = []
        for step in item.steps:
            data = {**form.given(), "entry": step["id"]}
            if is_from_paper(step):
                drafts.append(Draft("claim_entry_withdrawn", SUBJECT, data))
            else:
                drafts.append(Draft("struck", order_of(item.order).subject, data))
        log.write(context.incident().id, context.account().author, drafts)
        g.pop("ordering", None)
        return f"Void: {described(item)}.", address_of(claim)

    lead = f"{described(item)} comes off the claim and the road log. Void only a mistake."
    back = url_for("claims.one", claim_id=claim.id)
    return act_on(form, save, title=f"Void: {item.what}, {item.day:%b %d}", lead=lead, button="Void it", back=back)


def _logged_item() -> Item:
    """Finds the item that the address names. One that is like this claim's may be on another."""
    for claim in all_claims():
        for item in (*claim.items, *claim.donated):
            if item.steps and item.key == request.args.get("item"):
                return item
    return abort(404, "That item is no longer on a claim.")
