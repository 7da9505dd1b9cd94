"""Asks who leads a team now, and whether its number is still right."""

from dataclasses import replace
from uuid import UUID

from flask import Blueprint, flash, redirect, render_template, url_for
from flask.typing import ResponseReturnValue
from wtforms import SelectField

from app.desk.common import context
from app.desk.common.action_item import Need
from app.desk.common.declared_form import form_for, typed_fields
from app.desk.common.edit_form import edit_form
from app.desk.common.formatting import plural
from app.desk.common.permissions import writers_of
from app.rules.core.errors import RefusedError
from app.rules.core.field import tiles
from app.rules.core.record import AT_THE_INCIDENT, Resource, name_of
from app.rules.resources import team_doubts
from app.rules.resources.headcount import Teams, is_one_person
from app.rules.resources.ics211_blocks import BY_NAME
from app.store import log
from app.store.log import Draft
from app.store.overview_cache import teams_of

blueprint = Blueprint("team_questions", __name__)


def needs(teams: Teams, team: Resource) -> list[Need]:
    """Lists the open questions about this resource."""
    found = []
    if team["presence"] != "gone" and team_doubts.has_lost_its_leader(teams, team):
        found.append(need(teams, team, "leader"))
    if team_doubts.unexplained(teams, team):
        found.append(need(teams, team, "number"))
    return found


def need(teams: Teams, team: Resource, about: str) -> Need:
    if about == "leader":
        remedy = f"{team['fields']['leader']} is not with it. Its forms name no leader until you say."
        asked = Need("Who leads it now?", remedy, team, symbol="users")
        return asked.among(teams).at("Name the leader", "team_questions.leader", subject=team["id"])
    counted, added_up = _numbers(teams, team)
    remedy = f"It is counted as {counted} until you say which is right."
    asked = Need(f"Is it {counted} people? Its members add up to {added_up}", remedy, team, symbol="users")
    return asked.among(teams).at("Say which", "team_questions.number", subject=team["id"])


def _numbers(teams: Teams, team: Resource) -> tuple[int, int]:
    counted = teams.crew_size(team)
    return counted, counted - team_doubts.unexplained(teams, team)


@blueprint.route("/resources/<uuid:subject>/leader", methods=["GET", "POST"])
@writers_of("corrected")
def leader(subject: UUID) -> ResponseReturnValue:
    teams, team = teams_of(context.incident().id, [subject]), context.resource(subject)
    people = [each for each, _ in teams.walk(team) if is_one_person(each["fields"])]
    people = [each for each in people if each["presence"] in AT_THE_INCIDENT]
    hint = "Choose a member, or type another name." if people else ""
    asked = replace(BY_NAME["leader"], required=True, choices=tiles(*map(name_of, people)), hint=hint)
    contact = replace(BY_NAME["contact"], hint="Check that it is not the number of the leader who left.")
    present = {"leader": team_doubts.leader_of(teams, team), "contact": team["fields"].get("contact")}
    form = edit_form(typed_fields([asked, contact]), present)
    back = url_for("resource.page", subject=subject)
    if form.validate_on_submit():
        with form.refusals():
            changes = form.changes()
            if team_doubts.has_lost_its_leader(teams, {**team, "fields": {"leader": form.values["leader"]}}):
                raise RefusedError(f"{form.values['leader']} is not with it. Add them under Swap crew first.")
            was = {name: team["fields"].get(name) for name in changes}
            _write([Draft("corrected", team["id"], {**changes, "was": was})] if changes else [])
            flash(f"{form.values['leader']} leads {name_of(team)}.")
            return redirect(back)
    title = f"Who leads {name_of(team)} now?"
    return render_template("common/form_page.html", title=title, form=form, button="Save the leader", back=back)


@blueprint.route("/resources/<uuid:subject>/number", methods=["GET", "POST"])
@writers_of("corrected")
def number(subject: UUID) -> ResponseReturnValue:
    teams, team = teams_of(context.incident().id, [subject]), context.resource(subject)
    back = url_for("resource.page", subject=subject)
    extra = team_doubts.unexplained(teams, team)
    if not extra:
        flash("Nothing was saved: its number and its members agree, or someone has answered already.", "warn")
        return redirect(back)
    counted, added_up = _numbers(teams, team)
    # Each answer names its number, so that a page that is out of date cannot give another.
    choices = {
        "": "Choose",
        f"always {added_up}": f"{added_up}. The {counted} was a mistake",
        f"now {added_up}": f"{added_up} from now on. {plural(extra, 'person has', 'people have')} left",
        f"still {counted}": f"{counted}. {plural(extra, 'person is', 'people are')} here and not listed",
    }
    form = form_for([], answer=SelectField("How many people does it have?", choices=choices, validate_choice=False))
    if form.validate_on_submit():
        with form.refusals():
            if not form.answer.data or form.answer.data not in choices:
                raise RefusedError("Its members have changed. Choose again." if form.answer.data else "Choose one.")
            _write([_answer(teams, team, form.answer.data.split()[0])])
            flash(f"{name_of(team)} is counted as {form.answer.data.split()[1]}.")
            return redirect(back)
    lead = f"It was given as {counted}. Its members, with its leader, add up to {added_up}."
    return render_template(
        "common/form_page.html", title=name_of(team), lead=lead, form=form, button="Save the number", back=back
    )


def _answer(teams: Teams, team: Resource, answer: str) -> Draft:
    counted, added_up = _numbers(teams, team)
    if answer == "always":
        given = team["fields"]["personnel"]
        return Draft("corrected", team["id"], {"personnel": given - (counted - added_up), "was": {"personnel": given}})
    if answer == "now":
        return Draft("crew_changed", team["id"], {"personnel": added_up})
    return Draft("crew_changed", team["id"], {"personnel": counted, "unlisted": teams.unnamed(team)})


def _write(drafts: list[Draft]) -> None:
    log.write(context.incident().id, context.account().author, drafts)
