"""Forming a team from resources that are here, and splitting one."""

from collections import defaultdict
from dataclasses import replace
from typing import Any
from uuid import uuid4

from flask import Blueprint, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from app.desk.common import context
from app.desk.common.declared_form import Boxes, form_for
from app.desk.common.permissions import writers_of
from app.desk.resources.board import active_racks
from app.rules.core.errors import RefusedError
from app.rules.core.record import AT_THE_INCIDENT, Resource, last, name_of
from app.rules.resources import board
from app.rules.resources.headcount import Teams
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
    members = [member for member in chosen if not member["fields"].get("formation") or not teams.members(member)]
    members += [member for team in chosen if team not in members for member in teams.members(team)]
    members = list({member["id"]: member for member in members if member["presence"] in AT_THE_INCIDENT}.values())
    if len(members) < 2:
        flash("Tick at least two cards to form a team.", "warn")
        return redirect(url_for("board.page"))
    form = form_for(_ASKED, {"formation": "task_force"})
    if form.validate_on_submit():
        with form.refusals():
            me = context.account().author
            # ICS 211 gives a team formed here a line of its own, which is a check-in, whoever forms it.
            log.write(
                context.incident().id, replace(me, roles=me.roles | {"recorder"}), _formed(teams, members, form.given())
            )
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
            log.write(
                context.incident().id,
                context.account().author,
                _relink(teams, [members[m] for m in form.members.data], None),
            )
            flash("Each now has a card of its own.")
            return redirect(back)
    return render_template(
        "common/form_page.html", title=f"Split {name_of(team)}", form=form, button="Split them off", back=back
    )


def _formed(teams: Teams, members: list[Resource], given: dict[str, Any]) -> list[Draft]:
    """The team stands where its first member does, and forming it moves nobody."""
    team, racks = str(uuid4()), active_racks()
    place = board.placed(teams, members[0], racks)
    fields = {"location": members[0]["fields"].get("location"), "assignment": racks.get(place.rack, {}).get("name")}
    drafts = [Draft("checked_in", team, given | fields | {"remarks": "Formed at the incident"})]
    if moved := last(members[0]["steps"], "status_changed"):
        drafts.append(Draft("status_changed", team, {**moved["data"], "saw": []}))
    for member in members:
        own = board.placed(teams, member, racks)
        # A status would count one who is off site as in.
        if own != place and not last(member["steps"], "status_changed") and member["presence"] != "off_site":
            rack = board.rack_data(racks, own.rack)
            drafts.append(Draft("status_changed", member["id"], {"status": own.status, **rack}))
    return drafts + _relink(teams, members, team)


def _relink(teams: Teams, members: list[Resource], team: str | None) -> list[Draft]:
    """Each keeps its place, and takes its people out of the number given for the team that it leaves."""
    racks, drafts = active_racks(), []
    leaving: dict[str, list[Resource]] = defaultdict(list)
    for member in members:
        changes: dict[str, object] = {"team": team, "aboard": None}
        rack = board.placed(teams, member, racks).rack
        if rack and rack != board.placement(member["fields"], member["steps"], racks).rack:
            changes["assignment"] = racks[rack]["name"]
        drafts.append(Draft("corrected", member["id"], _seen(member, changes)))
        riders = (rider for rider, depth in teams.walk(member) if depth and "team" in rider["fields"])
        drafts += [Draft("corrected", rider["id"], _seen(rider, {"team": team})) for rider in riders]
        if old := teams.parent(member):
            leaving[old["id"]].append(member)
    for subject, gone in leaving.items():
        old = teams.by_id[subject]
        if "personnel" in old["fields"] or (old["fields"].get("formation") and len(gone) == len(teams.members(old))):
            left = max(0, old["fields"].get("personnel", 0) - sum(map(teams.strength, gone)))
            drafts.append(Draft("corrected", subject, _seen(old, {"personnel": left})))
    return drafts


def _seen(resource: Resource, changes: dict[str, object]) -> dict[str, object]:
    return {**changes, "was": {name: resource["fields"].get(name) for name in changes}}
