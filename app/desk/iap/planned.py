"""Putting planned assignments into effect on the board, or dropping them."""

from collections.abc import Iterator
from dataclasses import asdict

from flask import Blueprint, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from app.actions import copies
from app.actions.iap import planned
from app.actions.iap.planned import Planned
from app.desk.common import context
from app.desk.common.action_item import Need
from app.desk.common.formatting import plural, when
from app.desk.common.permissions import writers_of
from app.desk.resources.board import active_racks, moves_with, status_change, warn_of_failures, warn_of_returns
from app.rules.core.record import Resource, steps_of
from app.rules.resources import board
from app.rules.resources.board import Racks
from app.rules.resources.headcount import Teams
from app.store import clock, log
from app.store.log import Draft
from app.store.overview_cache import OverviewCache, teams_of, teams_with

blueprint = Blueprint("planned", __name__)

_placers = writers_of("status_changed")


def needs(survey: OverviewCache) -> Iterator[Need]:
    teams = teams_of(survey.incident, (subject for _, subject in survey.ledger.until("planned", survey.now)))
    if due := [each for each in planned.waiting(teams) if each.starts <= survey.now]:
        what = f"{plural(len(due), 'planned assignment is', 'planned assignments are')} due"
        remedy = f"Since {when(due[0].starts)}. No card moves until someone says so."
        yield Need(what, remedy, symbol="clipboard-list").at("Put into effect", "planned.page")


@blueprint.get("/board/planned")
@_placers
def page() -> str:
    now, racks, teams = clock.now(), active_racks(), _planned_for()
    places = ((each, board.placed(teams, each.resource, racks)) for each in planned.waiting(teams))
    lines = [(each, place, planned.in_effect(each, place, racks, now)) for each, place in places]
    return render_template("iap/planned.html", lines=lines, racks=racks, now=now)


@blueprint.post("/board/planned")
@_placers
def carry_out() -> ResponseReturnValue:
    """Each `plan` names a step, so that one which was changed or overtaken since the page was drawn is left alone."""
    ticked, drop = set(request.form.getlist("plan")), "drop" in request.form
    with log.exclusive():
        racks, teams = active_racks(), _planned_for()
        chosen = [each for each in planned.waiting(teams) if each.step["id"] in ticked]
        drafts = [draft for each in chosen for draft in _drafts(each, teams, racks, drop=drop)]
        log.write(context.incident().id, context.account().author, copies.marked(teams, drafts))
    warn_of_returns([each.resource for each in chosen])
    warn_of_failures([] if drop else [member for each in chosen for member in (each.resource, *each.members)])
    if chosen:
        flash(f"{plural(len(chosen), 'assignment')} {'dropped' if drop else 'put into effect'}.")
    if chosen and len(chosen) == len(ticked):
        return redirect(url_for("board.page"))
    overtaken = (
        f"{plural(len(ticked) - len(chosen), 'assignment')} changed after you opened the page, and did not move."
    )
    flash(overtaken if ticked else "Tick an assignment first.", "warn")
    return redirect(url_for(".page"))


def _planned_for() -> Teams:
    return teams_with(context.incident().id, lambda each: board.planned(each["steps"]))


def _drafts(plan: Planned, teams: Teams, racks: Racks, *, drop: bool) -> Iterator[Draft]:
    """A plan lasts until the next move, so a move to where the card stands drops it."""
    for member in (plan.resource, *plan.members):
        if drop and member["presence"] == "off_site":
            # A move would count them as in.
            yield from _struck_plans(member)
        elif drop or moves_with(member, plan.resource):
            place = board.placed(teams, member, racks)
            to = place if drop else planned.in_effect(plan, place, racks, clock.now())
            yield status_change(member, asdict(to) | {"rack": None} | board.rack_data(racks, to.rack))


def _struck_plans(member: Resource) -> Iterator[Draft]:
    """Strikes each plan made since its last move."""
    for step in reversed(steps_of(member["steps"], "assignment_planned", "status_changed")):
        if step["kind"] == "status_changed":
            return
        yield Draft("struck", member["id"], {"entry": step["id"], "reason": "The plan was dropped"})
