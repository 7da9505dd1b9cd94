"""The forms of a period as PDF: one draft, one approved version, or the whole plan."""

from functools import partial

from flask import Blueprint, Response, abort, request

from app.desk.common import context
from app.desk.common.download import download
from app.desk.common.long_exports import long_export
from app.desk.common.permissions import paperwork_readers
from app.desk.common.preparer import preparer
from app.desk.iap.current import FORM, PERIOD, plan_of, rack_of, readers
from app.paper.iap import forms
from app.paper.iap import plan as whole_plan
from app.paper.iap.filing import Filing
from app.store import action_plans, photos

blueprint = Blueprint("plan_papers", __name__)


@blueprint.get(f"{PERIOD}/iap.pdf")
@paperwork_readers
@long_export
def whole(period: int) -> Response:
    """As issued; or with `drafts`, as it would be if it were approved now."""
    incident, plan = context.incident(), plan_of(period)
    if "drafts" in request.args:
        sheets, map_id = [plan.draft(*sheet) for sheet in plan.contents()], plan.typed("ics201").get("map")
        pdf = whole_plan.render(incident, sheets, map_id, preparer(), partial(photos.find, incident.id))
    else:
        pdf = Filing(incident, plan, preparer()).whole()
    return download(pdf, f"IAP {incident.name} period {period}", "pdf")


@blueprint.get(f"{FORM}.pdf")
@readers
def one(period: int, name: str) -> Response:
    """The approved `version` of that number, or else the draft."""
    incident, plan, wanted = context.incident(), plan_of(period), request.args.get("version")
    rack = rack_of(plan, name)
    versions = {str(number): each for number, each in enumerate(plan.versions(name, rack), 1)}
    if wanted and wanted not in versions:
        abort(404, "This form has no such version.")
    sheet = action_plans.version(incident.id, versions[wanted]) if wanted else plan.draft(name, rack)
    pdf = forms.render(incident, [sheet], preparer(), partial(photos.find, incident.id))
    return download(pdf, f"{sheet.label} period {period} {f'version {wanted}' if wanted else 'draft'}", "pdf")
