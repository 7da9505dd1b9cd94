"""The action plan of one operational period: its forms, and how far each has come."""

from flask import Blueprint, render_template

from app.actions.iap.status import awaiting_approval, every_sheet
from app.desk.iap.current import PERIOD, last_period, link, may_read, plan_of, present_period, readers

blueprint = Blueprint("action_plan", __name__)


@blueprint.get("/action-plan")
@blueprint.get(PERIOD)
@readers
def page(period: int | None = None) -> str:
    plan = plan_of(period)
    sheets = [each for each in every_sheet(plan) if may_read(each.draft.name)]
    return render_template(
        "iap/period.html",
        period=plan.period,
        present=present_period(plan.operations),
        last=last_period(plan.operations),
        sheets=sheets,
        unapproved=awaiting_approval(plan, sheets),
        lacks_racks=may_read("ics204") and not plan.racks("ics204"),
        link=link,
    )
