"""The page that leads to every paper of hours. It first lists what is doubtful, each with its remedy."""

from flask import Blueprint, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from app.desk.common import context, listing
from app.desk.common.formatting import few_names
from app.desk.common.permissions import may_open, writers_of
from app.desk.common.return_address import way_back
from app.desk.hours import mending
from app.desk.hours.readers import hours_readers
from app.paper.hours.phrases import still_here_words
from app.rules.hours.decisions import checks_subject
from app.rules.hours.doubts import SELF_REPORTED, Doubt
from app.rules.resources.self_reports import is_self_reported
from app.store import hours, log
from app.store.log import Draft

blueprint = Blueprint("hours", __name__)
blueprint.add_app_template_global(still_here_words)

_MOST_STILL_HERE = 200


@blueprint.get("/hours")
@hours_readers
def page() -> str:
    """With `checked`, it lists the doubts that were found right in place of the others."""
    book = hours.timebook(context.incident())
    checked = [doubt for doubt in book.doubts if not doubt.unchecked]
    unchecked = book.unchecked
    shows_checked = "checked" in request.args and bool(checked)
    return render_template(
        "hours/to_check.html",
        book=book,
        page=listing.page_of(checked if shows_checked else unchecked),
        shows_checked=shows_checked,
        checked=len(checked),
        unchecked=len(unchecked),
        open_visits={visit.subject: visit for visit in book.visits if visit.went is None},
        most_listed=_MOST_STILL_HERE,
        value_of=_value_of,
        why_no_time_out=mending.why_not,
    )


@blueprint.post("/hours/<any(right, doubtful):verdict>")
@writers_of("hours_checked")
def check(verdict: str) -> ResponseReturnValue:
    """Records that doubtful hours are right, or takes that back. `only` is one row's button, and `doubt` each tick."""
    incident, is_right = context.incident(), verdict == "right"
    wanted = set(request.form.getlist("only") or request.form.getlist("doubt"))
    chosen = [doubt for doubt in hours.timebook(incident).doubts if _value_of(doubt) in wanted]
    drafts = []
    for doubt in chosen:
        drafts += _found_right(doubt) if is_right else _taken_back(doubt)
    if drafts:
        log.write(incident.id, context.account().author, drafts)
        names = few_names(list(dict.fromkeys(doubt.name for doubt in chosen)))
        flash(f"Checked: {names}. The papers say who checked." if is_right else f"To check again: {names}.")
    if not wanted:
        flash("Tick at least one.", "warn")
    elif not drafts or wanted - set(map(_value_of, chosen)):
        flash("Some of that has changed since the page was opened, and was left as it is. Look again.", "warn")
    return redirect(way_back(url_for(".page")))


def _value_of(doubt: Doubt) -> str:
    """Names a doubt in a form, with all that the page showed of it."""
    return ";".join(doubt.keys.values())


def _found_right(doubt: Doubt) -> list[Draft]:
    subject = doubt.resource["id"]
    drafts = [Draft("hours_checked", checks_subject(subject), {"doubt": doubt.keys[each]}) for each in doubt.unchecked]
    if SELF_REPORTED in doubt.unchecked and is_self_reported(doubt.resource) and may_open("confirming.confirm"):
        drafts.append(Draft("confirmed", subject, {}))
    return drafts


def _taken_back(doubt: Doubt) -> list[Draft]:
    subject = checks_subject(doubt.resource["id"])
    return [Draft("hours_checked", subject, {"doubt": doubt.keys[each], "undone": True}) for each in doubt.checks]
