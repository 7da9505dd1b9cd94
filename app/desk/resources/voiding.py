"""Voiding an entry, with those that were saved as part of it."""

from uuid import UUID

from flask import abort, flash, redirect, render_template, url_for
from flask.typing import ResponseReturnValue

from app.desk.common import context
from app.desk.common.declared_form import form_for
from app.desk.common.return_address import way_back
from app.rules.core import times
from app.rules.core.entry import ONE_SAVE_SECONDS, Entry
from app.rules.core.kind import REASON
from app.rules.core.record import Resource, name_of, steps_of
from app.rules.demob.teamwork import taken_with
from app.rules.engine.kinds import label_of
from app.rules.engine.strikes import find_strikes, may_strike
from app.rules.resources.headcount import Teams
from app.rules.resources.progress import missing_report
from app.store import log, records
from app.store.log import Draft
from app.store.overview_cache import teams_of


def page(subject: UUID, entry_id: UUID) -> ResponseReturnValue:
    incident, resource = context.incident().id, context.resource(subject)
    back = way_back(url_for("resource.page", subject=subject))
    entries = {entry.id: entry for entry in records.entries_about(incident, resource["id"])}
    target = entries.get(str(entry_id)) or abort(404, "This resource has no such entry.")
    teams = teams_of(incident, [subject])
    of_the_swap = _rest_of_the_swap(teams, target)
    for entry in (target, *of_the_swap):
        if not may_strike(context.account().roles, entry):
            abort(403, "Only someone who could have written an entry may void it.")
        about = teams.every[entry.subject]
        if entry.kind == "checked_in" and missing_report(about["steps"]):
            flash(f"Nothing was voided: {name_of(about)} is reported missing. Record them as found first.", "warn")
            return redirect(back)
    # The subject of each entry that goes with it, by the entry's id.
    others = {entry.id: entry.subject for entry in of_the_swap} or _members_copies(teams, resource, target)
    form = form_for([REASON])
    if form.validate_on_submit():
        struck = {target.id: resource["id"], **others}
        drafts = [Draft("struck", about, {**form.given(), "entry": entry}) for entry, about in struck.items()]
        log.write(incident, context.account().author, drafts)
        flash("The entry is void. It stays in the history.")
        return redirect(back)
    lead = "It will no longer count, and will stay readable. Void only a mistake: check out anyone who has left."
    if target.kind == "checked_in" and len(steps_of(resource["steps"], "checked_in")) > 1:
        lead += " This resource has another check-in, which will stand."
    names = ", ".join(dict.fromkeys(name_of(teams.every[each]) for each in others.values()))
    if of_the_swap:
        lead += f" The whole swap is undone, for: {names}. Anyone whom it checked in comes off the list."
    elif others:
        lead += f" It is void for its members too: {names}."
    title = f"Void “{label_of(target.kind, target.data)}” for {name_of(resource)}"
    return render_template("common/form_page.html", title=title, lead=lead, form=form, button="Void it", back=back)


def _members_copies(teams: Teams, resource: Resource, target: Entry) -> dict[str, str]:
    copies: dict[str, str] = {}
    for step in resource["steps"]:
        if step["id"] == target.id:
            copies |= {own["id"]: member["id"] for member, own in taken_with(teams, resource, step)}
    return copies


def _rest_of_the_swap(teams: Teams, target: Entry) -> list[Entry]:
    """Lists the other entries of the swap that a change of crew was part of. Without it they would leave it short."""
    if target.kind != "crew_changed" or not (target.data.get("left") or target.data.get("joined")):
        return []
    earliest, latest = (times.later(target.at, seconds=way * ONE_SAVE_SECONDS) for way in (-1, 1))
    found = []
    for history in records.histories(context.incident().id, set(teams.every)):
        struck = find_strikes(history).struck
        for entry in history:
            is_of_the_save = (entry.author.id, entry.received) == (target.author.id, target.received)
            if is_of_the_save and earliest <= entry.at <= latest and entry.id not in (target.id, *struck):
                found.append(entry)
    return found
