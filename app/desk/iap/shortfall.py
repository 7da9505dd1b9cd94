"""What the ICS 215 needs, as a resource request that is already filled in."""

from collections import Counter
from typing import Any

from flask import Blueprint, flash, redirect
from flask.typing import ResponseReturnValue

from app.desk.common import context
from app.desk.common.permissions import writers_of
from app.desk.iap.current import PERIOD, link, plan_of
from app.desk.ordering import shared_forms
from app.desk.ordering.current import ordering, uses_ordering
from app.rules.iap.sheet import Sheet
from app.rules.iap.to_request import still_needed
from app.rules.iap.wanted import kind_and_type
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
    needed, coming = still_needed(sheet.values.get("totals", []), ordering().requests)
    awaited = ", ".join(
        f"{count} \N{MULTIPLICATION SIGN} {kind} on {number}" for (kind, number), count in coming.items()
    )
    lead = f"Filled in from what the ICS 215 of period {period} needs"
    if coming:
        lead += ", less what" if needed else ". All of that"
        lead += f" is already requested: {awaited}"
    return shared_forms.request_form(
        context.account().author,
        known=_request(sheet, needed),
        back=back,
        lead=f"{lead}.",
        template="ordering/form.html",
    )


def _request(sheet: Sheet, needed: Counter[str]) -> dict[str, Any]:
    """The county and agency are the last request's, or else blank: the claims will be addressed to that agency."""
    earlier = ordering().requests[-1].fields if ordering().requests else {}
    agency = earlier["lines"][0]["agency"] if earlier else None
    lines = [
        {"agency": agency, "kind": kind, "type": type_, "count": count}
        for wanted, count in needed.items()
        for kind, type_ in [kind_and_type(wanted)]
    ]
    places = [
        f"{row.get('rack', 'No rack')}: {row['need']} {row['kind']}"
        for row in sheet.values.get("counts", [])
        if row["need"] and row["kind"] in needed
    ]
    return {
        "lines": lines,
        "county": earlier.get("county"),
        "asked_by": context.account().name,
        "report_at": sheet.period.start if sheet.period.start > clock.now() else None,
        "comments": "\n".join([f"For operational period {sheet.period.number}.", *places]),
    }
