"""One resource: its details, its check-out, its history, and mending a mistake."""

from uuid import UUID

from flask import Blueprint, flash, redirect, render_template, url_for
from flask.typing import ResponseReturnValue

from app.desk.common import context
from app.desk.common.declared_form import typed_fields
from app.desk.common.edit_form import keep_others_work
from app.desk.common.formatting import when
from app.desk.common.permissions import any_account, gatekeepers, writers_of
from app.desk.demob import tasks
from app.desk.demob.undo_check_out import undoable
from app.desk.resources import change_or_correction, history, kind_fields, retiming, team_questions, voiding
from app.desk.resources.board import active_racks
from app.desk.resources.membership import membership_field, membership_of
from app.rules.core.field import Field
from app.rules.core.record import AT_THE_INCIDENT, Resource, name_of
from app.rules.core.resource_fields import untyped
from app.rules.demob.road import on_the_road
from app.rules.engine.privacy import may_read
from app.rules.resources.board import placed, placed_since
from app.rules.resources.headcount import Teams, is_one_person
from app.rules.resources.ics211_blocks import BY_NAME, RESOURCE_FIELDS
from app.rules.resources.kinds import STATUSES
from app.store import clock, log, records
from app.store.log import Draft
from app.store.overview_cache import teams_of

blueprint = Blueprint("resource", __name__)


@blueprint.get("/resources/<uuid:subject>")
@any_account
def page(subject: UUID) -> str:
    entries = records.entries_about(context.incident().id, str(subject))
    teams = teams_of(context.incident().id, [subject, *history.named_in(entries)])
    resource = teams.by_id.get(str(subject)) or context.resource(subject)
    by_ics221 = tasks.is_by_ics221(teams, resource)
    return render_template(
        "resources/resource.html",
        resource=resource,
        teams=teams,
        place=_place(teams, resource),
        questions=team_questions.needs(teams, resource),
        has_a_crew=resource["presence"] in AT_THE_INCIDENT and not is_one_person(resource["fields"]),
        fields=[field for field in typed_fields(RESOURCE_FIELDS) if field.name in resource["fields"]]
        + _extra(resource),
        by_ics221=by_ics221,
        check_out=tasks.of(teams, resource) if by_ics221 else tasks.dangers(teams, resource),
        may_undo=bool(undoable(teams, resource)),
        more_steps=tasks.more_steps(teams, resource),
        traveler=next((each for each in on_the_road(teams, clock.now()) if each.resource is resource), None),
        history=history.lines(entries, teams.by_id),
    )


@blueprint.route("/resources/<uuid:subject>/correct", methods=["GET", "POST"])
@writers_of("corrected")
def correct(subject: UUID) -> ResponseReturnValue:
    resource = context.resource(subject)
    present = untyped(resource["fields"])
    form = kind_fields.form_about_a_resource(
        typed_fields(RESOURCE_FIELDS),
        present,
        member_of=membership_field(resource),
        since=change_or_correction.question_field(resource),
    )
    keep_others_work(form, but=["since"])
    if form.validate_on_submit() and kind_fields.is_class_told(form):
        changes = kind_fields.changes_from(form, present)
        if form.member_of.data != (present.get("aboard") or present.get("team") or ""):
            changes |= membership_of(form.member_of.data)
        if change_or_correction.is_answered(form, resource, changes):
            with form.refusals():
                teams = teams_of(context.incident().id, [subject, form.member_of.data])
                _write(change_or_correction.drafts(teams, teams.every[resource["id"]], changes))
                return _back(resource, "Details saved." if changes else "Nothing changed.")
    back = url_for(".page", subject=subject)
    return render_template(
        "resources/correct.html", title=name_of(resource), form=form, button="Save details", back=back
    )


@blueprint.route("/resources/<uuid:subject>/strike/<uuid:entry_id>", methods=["GET", "POST"])
@writers_of("struck")
def strike(subject: UUID, entry_id: UUID) -> ResponseReturnValue:
    return voiding.page(subject, entry_id)


@blueprint.route("/resources/<uuid:subject>/time/<uuid:entry_id>", methods=["GET", "POST"])
@gatekeepers
def change_time(subject: UUID, entry_id: UUID) -> ResponseReturnValue:
    return retiming.page(subject, entry_id)


def _place(teams: Teams, resource: Resource) -> str:
    racks = active_racks()
    place = placed(teams, resource, racks)
    words = [STATUSES[place.status], racks.get(place.rack, {}).get("name")]
    if not racks or resource["presence"] not in AT_THE_INCIDENT:
        return ""
    return f"{', '.join(filter(None, words))}, since {when(placed_since(teams, resource, racks))}"


def _extra(resource: Resource) -> list[Field]:
    """An imported list's own columns."""
    return (
        [BY_NAME["extra"]]
        if "extra" in resource["fields"] and may_read(BY_NAME["extra"], context.account().roles, "page")
        else []
    )


def _write(drafts: list[Draft]) -> None:
    log.write(context.incident().id, context.account().author, drafts)


def _back(resource: Resource, message: str) -> ResponseReturnValue:
    flash(message)
    return redirect(url_for(".page", subject=resource["id"]))
