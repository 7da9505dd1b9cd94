"""Accepting or rejecting what a member or leader recorded about a resource that is not theirs."""

from flask import flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from app.desk.common import context
from app.desk.common.declared_form import Boxes, form_for, typed_fields
from app.desk.resources import history
from app.rules.core.entry import Entry
from app.rules.core.errors import RefusedError
from app.rules.core.marks import NOT_THEIRS
from app.rules.core.record import Resource
from app.rules.engine.kinds import KINDS
from app.rules.engine.unaccepted import is_report_of_missing
from app.rules.resources.headcount import Teams
from app.store import log, records
from app.store.log import Draft
from app.store.overview_cache import teams_of


def review(resource: Resource) -> ResponseReturnValue:
    """Shows the entries that wait in the resource's team, since one tap on a phone writes one for each member."""
    teams = teams_of(context.incident().id, [resource["id"]])
    waiting = _waiting(teams, resource)
    phones = history.phones_behind([line.entry for line in waiting if line.entry.subject == resource["id"]])
    entries = Boxes("Entries", choices=[], validate_choice=False)
    owners = Boxes("Phones", choices=[], validate_choice=False)
    form = form_for(typed_fields(KINDS["reviewed"].fields), entries=entries, owners=owners)
    if form.validate_on_submit():
        with form.refusals():
            # Only the entries that were on the page can have been ticked.
            ticked = [line.entry for line in waiting if line.entry.id in form.entries.data]
            linked = [phone for phone in phones if phone in form.owners.data]
            _settle(resource, ticked, linked, form.given().get("remarks"))
            return redirect(url_for("attention.page"))
    page = {"resource": resource, "teams": teams, "waiting": waiting, "phones": phones}
    return render_template("overview/not_theirs.html", form=form, **page)


def _waiting(teams: Teams, resource: Resource) -> list[history.HistoryLine]:
    """Lists the entries that wait for review, about the resource first and then about the rest of its team."""
    others = [member for member, _ in teams.walk(teams.top(resource)) if member["id"] != resource["id"]]
    found = []
    for member in (resource, *others):
        if NOT_THEIRS in member["flags"]:
            entries = records.entries_about(context.incident().id, member["id"])
            found += [line for line in reversed(history.lines(entries, teams.by_id)) if line.review]
    return found


def _settle(resource: Resource, ticked: list[Entry], linked: list[str], remarks: str | None) -> None:
    """Writes the verdict of the button that was pressed, or raises RefusedError."""
    verdict = request.form.get("verdict")
    if verdict not in ("accept", "reject"):
        raise RefusedError("Choose Accept or Reject.")
    if not ticked:
        raise RefusedError("Tick at least one entry. Someone else may have reviewed those that you ticked.")
    if verdict == "accept":
        drafts = [_acceptance(entry, remarks) for entry in ticked]
        drafts += [Draft("phone_linked", resource["id"], {"phone": phone}) for phone in linked]
        message = "Accepted. What you ticked now counts."
    else:
        if linked:
            raise RefusedError("A phone can be linked only as its entries are accepted. Untick it to reject them.")
        if any(map(is_report_of_missing, ticked)):
            raise RefusedError("A report of missing cannot be rejected. Untick it, and record them as found.")
        drafts = [_rejection(entry, remarks) for entry in ticked]
        message = "Rejected. What you ticked stays in the history, marked void."
    log.write(context.incident().id, context.account().author, drafts)
    flash(message)


def _acceptance(entry: Entry, remarks: str | None) -> Draft:
    return Draft("reviewed", entry.subject, {"flag": NOT_THEIRS, "causes": [entry.id], "remarks": remarks})


def _rejection(entry: Entry, remarks: str | None) -> Draft:
    return Draft("struck", entry.subject, {"entry": entry.id, "reason": remarks or "Rejected on review"})
