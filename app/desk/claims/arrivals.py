"""Giving members who were named late their team's check-in time, so that their hours are claimed by name."""

from flask import Blueprint, flash, redirect, url_for
from flask.typing import ResponseReturnValue

from app.desk.claims.current import claim_of, deployment_of
from app.desk.common import context
from app.desk.common.declared_form import Boxes, form_for
from app.desk.common.form_view import act_on
from app.desk.common.formatting import when
from app.desk.common.permissions import may_open, writers_of
from app.rules.core.errors import RefusedError
from app.rules.core.record import name_of
from app.store import log
from app.store.log import Draft

blueprint = Blueprint("claim_arrivals", __name__)


@blueprint.route("/claims/<uuid:claim_id>/came-with", methods=["GET", "POST"])
@writers_of("corrected")
def with_team(claim_id: object) -> ResponseReturnValue:
    """Corrects the check-in time of each member who is left ticked."""
    claim = claim_of(claim_id)
    sent = deployment_of(claim)
    back = url_for("resource.page", subject=sent.order.subject)
    if may_open("claims.one"):
        back = url_for("claims.one", claim_id=claim.id)
    late = {stay.resource["id"]: stay for stay in sent.named_late}
    if not late:
        flash(f"No check-in time of {sent.name} is left to correct.")
        return redirect(back)
    choices = {subject: f"{name_of(stay.tour)}, checked in {when(stay.start)}" for subject, stay in late.items()}
    form = form_for([], members=Boxes("Who came with it", choices=choices, default=list(late), validate_choice=False))

    def save() -> str:
        ticked = [stay for subject, stay in late.items() if subject in form.members.data]
        if not ticked:
            raise RefusedError("Tick those who came with it.")
        drafts = []
        for stay in ticked:
            correction = {"checked_in_at": sent.arrived, "was": {"checked_in_at": stay.fields.get("checked_in_at")}}
            drafts.append(Draft("corrected", stay.resource["id"], correction))
        log.write(context.incident().id, context.account().author, drafts)
        names = ", ".join(name_of(stay.tour) for stay in ticked)
        return f"Check-in time corrected to {when(sent.arrived)}: {names}."

    lead = f"Their check-in time becomes {when(sent.arrived)}, on the claim and on every other paper."
    return act_on(form, save, title=f"Came with {sent.name}", lead=lead, button="Correct their times", back=back)
