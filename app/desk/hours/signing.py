"""The page behind a daily sheet's link: its supervisor reads it and signs, with nothing installed."""

from flask import Blueprint, abort, flash, g, redirect, render_template, request
from flask.typing import ResponseReturnValue

from app.access import sheet_links
from app.desk.common.declared_form import DeclaredForm, form_for
from app.desk.common.permissions import public
from app.paper.hours.daily_sheet import STATEMENT
from app.rules.core import times
from app.rules.core.entry import Author
from app.rules.core.errors import RefusedError
from app.rules.core.roles import DESK
from app.rules.engine.kinds import KINDS
from app.store import clock, hours, log
from app.store.incidents import Incident
from app.store.log import Draft

blueprint = Blueprint("sheet_signing", __name__)

_TYPED = [field for field in KINDS["daily_sheet_signed"].fields if field.group]


@blueprint.route(f"{sheet_links.PATH}<token>", methods=["GET", "POST"])
@public
def page(token: str) -> ResponseReturnValue:
    g.incident, sheet_id = sheet_links.resolve(token) or abort(
        404, "This link is incomplete, or has ended. Ask the desk for a new one."
    )
    form = form_for(_TYPED)
    if form.validate_on_submit():
        with form.refusals():
            _sign(g.incident, sheet_id, form)
            flash("The incident has your signature.")
            return redirect(request.path)
    book = hours.timebook(g.incident)
    sheet = book.sheet(sheet_id) or abort(404, "This sheet no longer has any hours. Ask the desk for a new link.")
    return render_template("hours/sign.html", book=book, sheet=sheet, form=form, statement=STATEMENT)


def _sign(incident: Incident, sheet_id: str, form: DeclaredForm) -> None:
    """Saves the signature for the hours that the page showed, unless they have changed since."""
    if "L" not in form.values["signature"]:
        raise RefusedError("Your signature is only a dot. Clear it, and draw it again.")
    try:
        as_of = min(times.restamp(request.form.get("as_of", "")), clock.now())
    except ValueError:
        raise RefusedError("The form arrived damaged. Read the hours again, then sign.") from None
    sheet = hours.timebook(incident, as_of).sheet(sheet_id)
    if sheet is None or sheet.digest(as_of) != request.form.get("digest"):
        raise RefusedError("The hours changed while this page was open. Read them again, then sign.")
    covered = {"as_of": as_of, "digest": sheet.digest(as_of), "person_hours": sheet.person_hours}
    author = Author(sheet.id, f"{form.values['signed_by']}, by link", frozenset({DESK}))
    log.write(incident.id, author, [Draft("daily_sheet_signed", sheet.id, form.given() | covered)])
