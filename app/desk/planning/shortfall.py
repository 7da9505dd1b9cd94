"""What the ICS 215 needs, as a resource request that is already filled in."""

from typing import Any

from flask import Blueprint, flash, redirect
from flask.typing import ResponseReturnValue

from app.desk import where
from app.desk.mobilize import shared_forms
from app.desk.mobilize.present import uses_ordering
from app.desk.permissions import writers_of
from app.desk.planning.present import PERIOD, link, plan_of
from app.rules.iap.sheet import Sheet
from app.rules.iap.worksheet import kind_and_type
from app.store import clock

blueprint = Blueprint("shortfall", __name__)


@blueprint.route(f"{PERIOD}/request", methods=["GET", "POST"])
@writers_of("requested")
def ask(period: int) -> ResponseReturnValue:
    sheet = plan_of(period).draft("ics215")
    back = link("editor.page", sheet)
    if not uses_ordering():
        flash("Ordering has not begun at this incident. Request activation of the mobilization plan first.", "warn")
        return redirect(back)
    return shared_forms.request_form(
        where.account().author,
        known=_request(sheet),
        back=back,
        lead=f"Filled in from what the ICS 215 of period {period} needs. Take off whatever is already on its way.",
        template="mobilize/form.html",
    )


def _request(sheet: Sheet) -> dict[str, Any]:
    lines = [
        {"agency": where.incident().name, "kind": kind, "type": type_, "count": total["need"]}
        for total in sheet.values.get("totals", [])
        if total["need"]
        for kind, type_ in [kind_and_type(total["kind"])]
    ]
    places = [
        f"{row.get('rack', 'No rack')}: {row['need']} {row['kind']}"
        for row in sheet.values.get("counts", [])
        if row["need"]
    ]
    return {
        "lines": lines,
        "asked_by": where.account().name,
        "report_at": sheet.period.start if sheet.period.start > clock.now() else None,
        "comments": "\n".join([f"For operational period {sheet.period.number}.", *places]),
    }
