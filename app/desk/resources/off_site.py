"""Checks out everyone who is off site, each at the time that they left."""

from flask import Blueprint, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from app.desk.common import context
from app.desk.common.permissions import gatekeepers
from app.desk.resources import clicks, gate_answer
from app.desk.resources.gate_answer import Outcome
from app.rules.core.record import name_of
from app.rules.demob import holds
from app.rules.resources import gate
from app.store import log, overview_cache
from app.store.log import Draft

blueprint = Blueprint("off_site", __name__)


@blueprint.route("/off-site", methods=["GET", "POST"])
@gatekeepers
def page() -> ResponseReturnValue:
    if context.leaves_by_ics221():
        flash("People leave this incident by ICS 221, so Demobilization checks them out.", "warn")
        return redirect(url_for("master_list.page", show="off_site"))
    if request.method == "POST":
        return gate_answer.show(_check_out(request.form.getlist("left")), url_for(".page"))
    teams = overview_cache.teams_with(context.incident().id, lambda each: each["presence"] == "off_site")
    listed = [(each, depth) for _, _, each, depth in teams.in_order() if each["presence"] == "off_site"]
    return render_template("resources/off_site.html", teams=teams, listed=listed, dangers=holds.dangers)


def _check_out(ticks: list[str]) -> Outcome:
    """Each tick is a resource's id and the time at which the page said that it left."""
    shown = {subject: left for subject, _, left in (tick.partition(" ") for tick in ticks)}
    drafts, returned = [], []
    with log.exclusive(context.incident().id):
        for _, _, resource, _ in overview_cache.teams_of(context.incident().id, shown).in_order():
            if resource["id"] not in shown or resource["presence"] == "gone":
                continue
            left = gate.since(resource)
            if resource["presence"] == "off_site" and left == shown[resource["id"]]:
                drafts.append(Draft("checked_out", resource["id"], {"happened_at": left}))
            else:
                returned.append(name_of(resource))
        outcome = Outcome(clicks.save(drafts) if drafts else "")
    outcome.notes += [f"{name} came back after the page was opened, and was not checked out." for name in returned]
    if not drafts and not returned:
        outcome.notes.append("They are checked out already." if ticks else "Tick at least one.")
    return outcome
