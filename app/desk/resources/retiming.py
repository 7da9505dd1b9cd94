"""Changing the time of an In or an Out, for a resource and those who went with it."""

from uuid import UUID

from flask import flash, redirect, render_template, url_for
from flask.typing import ResponseReturnValue

from app.desk.common import context
from app.desk.common.declared_form import form_for
from app.desk.common.formatting import few_names, when
from app.desk.common.time_input import FormTimes
from app.rules.core import times
from app.rules.core.entry import ONE_SAVE_SECONDS, Entry
from app.rules.core.errors import RefusedError
from app.rules.core.field import Field
from app.rules.core.record import Resource, Step, name_of, steps_of
from app.rules.demob.time_doubts import About
from app.rules.engine.kinds import KINDS, MOVEMENT_TIMING, label_of
from app.rules.engine.strikes import may_strike
from app.rules.resources.gate import WITH_MEMBERS
from app.rules.resources.headcount import Teams
from app.rules.resources.kinds import WITH_TEAM
from app.rules.resources.move_times import GATE_KINDS, Move, passage, time_of
from app.rules.resources.presence import is_sighting
from app.store import clock, log, records
from app.store.log import Draft
from app.store.overview_cache import teams_of

WHEN = Field(
    "happened_at",
    "When it happened",
    "time",
    required=True,
    hint="For another day, give the date too.",
    timing=MOVEMENT_TIMING,
)
# What an In or an Out still says at its new time. The rest is the fold's judgement, or how it was first recorded.
_KEPT = ("name", "relieved", WITH_MEMBERS, WITH_TEAM.name)
_NAMED = 8


def changeable_step(resource: Resource, entry: Entry) -> Step | None:
    """Returns the entry's step, if it is an In or an Out of the present tour whose time this account may change."""
    if entry.kind not in GATE_KINDS or resource["stage"] == "struck":
        return None
    roles = context.account().roles
    written = KINDS["corrected" if entry.kind == "checked_in" else entry.kind]
    if not may_strike(roles, entry) or not written.may_write(roles, {}):
        return None
    return next((step for step in steps_of(resource["steps"], *GATE_KINDS) if step["id"] == entry.id), None)


def page(subject: UUID, entry_id: UUID) -> ResponseReturnValue:
    """Changes the time of an entry in a resource's history."""
    resource, back = context.resource(subject), url_for("resource.page", subject=subject)
    party = _party(resource["id"], str(entry_id))
    if not party:
        flash("The time of that entry cannot be changed. It may be void, or have been changed already.", "warn")
        return redirect(back)
    top, step = party[0]
    form = form_for([WHEN])
    form.times = FormTimes(About([each for each, _ in party], None if is_sighting(step) else "went_off_site"))
    label = label_of(step["kind"], step["data"])
    if form.validate_on_submit():
        with form.refusals():
            with log.exclusive(context.incident().id):
                changes = drafts(_party(resource["id"], str(entry_id)), form.values["happened_at"])
                if not changes:
                    raise RefusedError("Someone has just changed or voided that entry. Go back to the history.")
                log.write(context.incident().id, context.account().author, changes)
            flash(f"“{label}” is now at {when(form.values['happened_at'])}.")
            return redirect(back)
    lead = f"{name_of(top)}: “{label}” at {when(time_of(top, step))}."
    if len(passage(top, step["id"]).steps) > 1:
        lead += " Their Out and their check-out both take the new time."
    if party[1:]:
        lead += f" It changes for its members too: {few_names([name_of(each) for each, _ in party[1:]], _NAMED)}."
    words = {"title": "Change the time", "lead": lead, "button": "Save the time"}
    return render_template("common/form_page.html", form=form, back=back, **words)


def drafts(party: list[tuple[Resource, Step]], typed: str) -> list[Draft]:
    """Lists the drafts that move these steps to one time, so that a team and its members stay together."""
    passages = [(resource, passage(resource, step["id"])) for resource, step in party]
    at = min(typed, clock.now())
    for resource, (_, before, _) in passages:
        if before is None:
            continue
        # A typed time has no seconds, so the minute of the previous entry will do.
        if times.later(typed, minutes=1) <= before.at:
            raise RefusedError(f"That is before the previous entry of {_words(resource, before)}. Give a later time.")
        at = max(at, times.later(before.at, microseconds=1))
    found = []
    for resource, (steps, _, after) in passages:
        if after and at >= after.at:
            raise RefusedError(f"That is not before the next entry of {_words(resource, after)}. Give an earlier time.")
        for step in steps:
            found += _moved(resource, step, at)
    return found


def _words(resource: Resource, move: Move) -> str:
    return f"{name_of(resource)}: “{label_of(move.step['kind'], move.step['data'])}” at {when(move.at)}"


def _moved(resource: Resource, step: Step, at: str) -> list[Draft]:
    subject = resource["id"]
    if step["kind"] == "checked_in":
        # The time that was shown says which check-in is meant, if two gates made one each.
        return [Draft("corrected", subject, {"checked_in_at": at, "was": {"checked_in_at": time_of(resource, step)}})]
    kept = {name: value for name, value in step["data"].items() if name in _KEPT}
    return [
        Draft("struck", subject, {"entry": step["id"], "reason": "Its time was changed"}),
        Draft(step["kind"], subject, kept | {"happened_at": at}),
    ]


def _party(subject: str, entry_id: str) -> list[tuple[Resource, Step]]:
    """Lists the resource with that entry's step, then each member with its own. Empty if it cannot be changed."""
    teams = teams_of(context.incident().id, [subject])
    top = teams.by_id.get(subject)
    entry = next((each for each in records.entries_about(context.incident().id, subject) if each.id == entry_id), None)
    step = changeable_step(top, entry) if top and entry else None
    if top is None or step is None:
        return []
    return [(top, step), *_members_with(teams, top, step)]


def _members_with(teams: Teams, top: Resource, step: Step) -> list[tuple[Resource, Step]]:
    """Lists the members' Ins or Outs that one author saved with this one, for the same moment."""
    found = []
    for member, depth in teams.walk(top):
        for own in steps_of(member["steps"], *GATE_KINDS) if depth else []:
            is_alike = own["by"] == step["by"] and is_sighting(own) == is_sighting(step)
            same_moment = _is_near(time_of(member, own), time_of(top, step))
            if is_alike and same_moment and _is_near(own["at"], step["at"]):
                found.append((member, own))
                break
    return found


def _is_near(one: str, other: str) -> bool:
    return abs((times.instant(one) - times.instant(other)).total_seconds()) <= ONE_SAVE_SECONDS
