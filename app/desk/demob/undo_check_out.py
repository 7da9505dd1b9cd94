"""Takes back a check-out that was made a moment ago for the wrong resource."""

from uuid import UUID

from flask import Blueprint, flash, redirect, url_for
from flask.typing import ResponseReturnValue

from app.desk.common import context
from app.desk.common.permissions import writers_of
from app.rules.core import times
from app.rules.core.record import Resource, Step, last, name_of, steps_of
from app.rules.demob.teamwork import head
from app.rules.resources.headcount import Teams
from app.store import clock, log, records
from app.store.log import Draft
from app.store.overview_cache import teams_of

blueprint = Blueprint("undo_check_out", __name__)

_MINUTES = 10


def undoable(teams: Teams, resource: Resource) -> list[tuple[Resource, Step]]:
    """This account's latest release of it, and all that the same form saved for its team, if none of that is home."""
    release = last(resource["steps"], "released")
    if not release or release["at"] < times.later(clock.now(), minutes=-_MINUTES):
        return []
    authors = {entry.id: entry.author.id for entry in records.entries_about(context.incident().id, resource["id"])}
    saved = [
        (member, step)
        for member, _ in teams.walk(head(teams, resource))
        for step in steps_of(member["steps"], "release_approved", "checkout_opened", "released")
        if (step["by"], step["received"]) == (release["by"], release["received"])
    ]
    is_mine = authors.get(release["id"]) == context.account().author.id
    return saved if is_mine and all(member["stage"] == "released" for member, _ in saved) else []


@blueprint.post("/resources/<uuid:subject>/undo-check-out")
@writers_of("released")
def undo(subject: UUID) -> ResponseReturnValue:
    resource = context.resource(subject)
    if saved := undoable(teams_of(context.incident().id, [subject]), resource):
        drafts = [
            Draft("struck", each["id"], {"entry": step["id"], "reason": "Undone at once"}) for each, step in saved
        ]
        log.write(context.incident().id, context.account().author, drafts)
        flash(f"The check-out is undone: {name_of(resource)}.")
    else:
        flash("Nothing was undone. To take back an older release, void it in the history.", "warn")
    return redirect(url_for("resource.page", subject=subject))
