"""Approving a whole plan, or one form."""

from flask import Blueprint, flash, redirect, render_template, url_for
from flask.typing import ResponseReturnValue
from wtforms import HiddenField

from app.actions.iap import approving
from app.actions.iap.status import FormStatus, awaiting_approval, every_sheet, form_status
from app.desk.common import context
from app.desk.common.declared_form import form_for
from app.desk.common.formatting import plural
from app.desk.common.permissions import allow
from app.desk.iap.current import FORM, PERIOD, link, plan_of, rack_of
from app.rules.core.field import Field
from app.rules.iap.assignment_list import stray_channels
from app.rules.iap.form import APPROVERS
from app.rules.iap.forms import FORMS
from app.store.action_plans import ActionPlan

blueprint = Blueprint("approval", __name__)

_approvers = allow(*APPROVERS)
_SIGNED = (Field("name", "Approved by", required=True), Field("signature", "Signature", "signature"))


@blueprint.route(f"{PERIOD}/approve", methods=["GET", "POST"])
@_approvers
def whole(period: int) -> ResponseReturnValue:
    plan = plan_of(period)
    included = {name for name, _ in plan.contents()}
    return _approve(
        plan,
        awaiting_approval(plan, every_sheet(plan)),
        url_for("action_plan.page", period=period),
        title="Approve the plan",
        to_read=url_for("plan_papers.whole", period=period, drafts=1),
        left_out=", ".join(form.label for name, form in FORMS.items() if form.in_plan and name not in included),
    )


@blueprint.route(f"{FORM}/approve", methods=["GET", "POST"])
@_approvers
def one(period: int, name: str) -> ResponseReturnValue:
    plan = plan_of(period)
    stands = form_status(plan, name, rack_of(plan, name))
    title, to_read = f"Approve {stands.draft.label}", link("plan_papers.one", stands.draft)
    return _approve(plan, [stands], link("editor.page", stands.draft), title=title, to_read=to_read)


def _approve(plan: ActionPlan, sheets: list[FormStatus], back: str, **page: str) -> ResponseReturnValue:
    due = [each for each in sheets if each.state != "approved"]
    if not due:
        flash("It is approved already, and has not changed since.")
        return redirect(back)
    form = form_for(_SIGNED, {"name": context.account().name}, seen=HiddenField())
    if form.validate_on_submit():
        with form.refusals():
            which, seen = [(each.draft.name, each.draft.rack) for each in due], form.seen.data or "nothing"
            made = approving.approve(
                plan.incident, context.account().author, plan.period.number, which, form.given(), seen
            )
            flash(f"{plural(len(made), 'form')} approved and frozen.")
            return redirect(back)
    form.seen.data = approving.fingerprint([each.draft for each in due])
    on_a_204 = any(each.draft.name == "ics204" for each in due)
    page["stray"] = ". ".join(stray_channels(plan.assigned, plan.typed("ics205"))) if on_a_204 else ""
    return render_template("iap/approve.html", form=form, due=due, period=plan.period, back=back, **page)
