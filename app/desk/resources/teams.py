"""Forming a team from resources that are here, and splitting one."""

from dataclasses import replace
from uuid import uuid4

from flask import Blueprint, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from app.desk.common import context
from app.desk.common.declared_form import Boxes, form_for
from app.desk.common.permissions import writers_of
from app.desk.resources.board import active_racks
from app.rules.core.errors import RefusedError
from app.rules.core.record import AT_THE_INCIDENT, name_of
from app.rules.resources import regrouping
from app.rules.resources.ics211_blocks import BY_NAME
from app.rules.resources.progress import marked_name
from app.store import log, overview_cache
from app.store.log import Draft

blueprint = Blueprint("teams", __name__)

_ASKED = [replace(BY_NAME[name], group="Team", required=name != "leader") for name in ("name", "formation", "leader")]


@blueprint.route("/teams/new", methods=["GET", "POST"])
@writers_of("corrected")
def form() -> ResponseReturnValue:
    teams = overview_cache.teams_of(context.incident().id, request.args.getlist("r"))
    chosen = [r for r in map(teams.by_id.get, request.args.getlist("r")) if r and r["presence"] in AT_THE_INCIDENT]
    members = regrouping.recruits(teams, chosen)
    if len(members) < 2:
        flash("Tick at least two cards to form a team.", "warn")
        return redirect(url_for("board.page"))
    form = form_for(_ASKED, {"formation": "task_force"})
    if form.validate_on_submit():
        with form.refusals():
            _write(regrouping.forming(teams, members, str(uuid4()), form.given(), active_racks()))
            flash(f"Formed {form.values['name']}.")
            return redirect(url_for("board.page"))
    lead = ", ".join(map(marked_name, members))
    return render_template(
        "common/form_page.html", title="Form a team", lead=lead, form=form, button="Form it", back=url_for("board.page")
    )


@blueprint.route("/resources/<uuid:subject>/split", methods=["GET", "POST"])
@writers_of("corrected")
def split(subject: object) -> ResponseReturnValue:
    teams, team = overview_cache.teams_of(context.incident().id, [subject]), context.resource(subject)
    members = {member["id"]: member for member in teams.members(team) if member["presence"] in AT_THE_INCIDENT}
    form = form_for(
        [], members=Boxes("Who leaves the team", choices={key: marked_name(m) for key, m in members.items()})
    )
    back = url_for("resource.page", subject=subject)
    if form.validate_on_submit():
        with form.refusals():
            if not form.members.data:
                raise RefusedError("Tick at least one.")
            _write(regrouping.moving(teams, [members[key] for key in form.members.data], None))
            flash("Each now has a card of its own.")
            return redirect(back)
    return render_template(
        "common/form_page.html", title=f"Split {name_of(team)}", form=form, button="Split them off", back=back
    )


def _write(changes: list[regrouping.Change]) -> None:
    log.write(context.incident().id, context.account().author, [Draft(*change) for change in changes])
