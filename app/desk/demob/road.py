"""Released resources, until they are home."""

from flask import Blueprint, render_template

from app.desk.common import context
from app.desk.common.permissions import demobilizers
from app.rules.demob.road import on_the_road
from app.rules.resources.progress import is_on_the_road
from app.store import clock, overview_cache

blueprint = Blueprint("road", __name__)


@blueprint.get("/road")
@demobilizers
def page() -> str:
    teams = overview_cache.teams_with(context.incident().id, is_on_the_road)
    return render_template("demob/road.html", travelers=on_the_road(teams, clock.now()), teams=teams)
