"""The page behind a leader's private link: a check-in, a delay or the arrival, with nothing installed."""

from flask import Blueprint, abort, flash, g, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from app.access import home_links
from app.actions import homecoming
from app.desk.common.declared_form import Boxes, form_for
from app.desk.common.permissions import public
from app.rules.core.entry import Author
from app.rules.core.errors import RefusedError
from app.rules.core.names import KindName
from app.rules.core.record import Resource, first, name_of
from app.rules.demob import teamwork, travel
from app.rules.demob.step_labels import STEPS, UNDER_TICKS
from app.rules.engine.kinds import KINDS
from app.rules.resources.progress import is_on_the_road, marked_name, missing_report, release
from app.store import log
from app.store.log import Draft
from app.store.overview_cache import teams_of

blueprint = Blueprint("home", __name__)


@blueprint.route("/home/<token>", methods=["GET", "POST"], defaults={"kind": "arrived_home"})
@blueprint.route("/home/<token>/<any(road_check_in, delayed):kind>", methods=["GET", "POST"])
@public
def report(token: str, kind: KindName) -> ResponseReturnValue:
    resource, convoy = _open(token)
    out = [member for member in convoy if member["stage"] != "home"]
    away, released = {m["id"]: marked_name(m) for m in out}, [m["id"] for m in out if _is_on_the_road(m)]
    ticked = Boxes("For", choices=away, default=released, validate_choice=False)
    form = form_for([field for field in KINDS[kind].fields if field.group and field.name != "remarks"], members=ticked)
    if form.validate_on_submit():
        with form.refusals():
            chosen = [member for member in out if member["id"] in form.members.data]
            chosen = teamwork.reporting(kind, form.given(), out, chosen)
            drafts = [Draft(kind, member["id"], form.given()) for member in chosen]
            if away and not drafts:
                raise RefusedError("Tick at least one.")
            if kind == "arrived_home" and drafts and "confirmed" not in request.form:
                return _confirmation(token, chosen, out)
            log.write(g.incident.id, _author(resource), drafts)
            flash("The incident has your report.")
            return redirect(url_for(".report", token=token))
    page = {"token": token, "kind": kind, "resource": resource, "away": away, "eta": travel.eta(resource["steps"])}
    reports = homecoming.reported_by(g.incident.id, _author(resource), _members(resource))
    heading, button, _ = STEPS[kind]
    with_ticks = len(away) > 1 or not is_on_the_road(resource)
    words = {"heading": heading, "button": UNDER_TICKS.get(kind, button) if with_ticks else button}
    return render_template(
        "demob/leader_link.html", form=form, begun=bool(convoy), with_ticks=with_ticks, reports=reports, **words, **page
    )


@blueprint.post("/home/<token>/undo")
@public
def undo(token: str) -> ResponseReturnValue:
    resource, _ = _open(token)
    flash(homecoming.take_back(g.incident.id, _author(resource), _members(resource), request.form.getlist("entries")))
    return redirect(url_for(".report", token=token))


def _open(token: str) -> tuple[Resource, list[Resource]]:
    """Returns the link's resource, and those whom it may report for."""
    found = home_links.resolve(token)
    if not found:
        abort(404, "This link is incomplete, or from an earlier tour. Call the incident.")
    g.incident, resource = found
    teams = teams_of(g.incident.id, [resource["id"]])
    # The release may still be on Demobilization's phone, so an open check-out is enough.
    return resource, [member for member in teamwork.travelers(teams, resource) if _has_begun(member)]


def _members(resource: Resource) -> list[Resource]:
    """Lists its whole convoy. One that was reported home before the rest had left no longer travels with them."""
    return list(teamwork.convoy(teams_of(g.incident.id, [resource["id"]]), resource))


def _author(resource: Resource) -> Author:
    leader = resource["fields"].get("leader") or name_of(resource)
    return Author(resource["id"], f"{leader[:150]}, by link", frozenset({"leader"}))


def _confirmation(token: str, home: list[Resource], out: list[Resource]) -> str:
    """Names those who would be recorded as home, since that ends the watch on them."""
    still_out = [member for member in out if member not in home and not member["fields"].get("formation")]
    back = url_for(".report", token=token)
    return render_template("demob/confirm_home.html", home=home, still_out=still_out, back=back)


def _has_begun(member: Resource) -> bool:
    return bool(first(member["steps"], "checkout_opened") or release(member["steps"]))


def _is_on_the_road(member: Resource) -> bool:
    return is_on_the_road(member) and not missing_report(member["steps"])
