"""Released resources, until they are home."""

from flask import Blueprint, render_template

from app.desk import where
from app.desk.permissions import demobilizers
from app.rules.progress import is_on_the_road
from app.rules.road import on_the_road
from app.store import clock, survey

blueprint = Blueprint("road", __name__)


@blueprint.get("/road")
@demobilizers
def page() -> str:
    teams = survey.teams_with(where.incident().id, is_on_the_road)
    return render_template("demobilize/road.html", travelers=on_the_road(teams, clock.now()), teams=teams)
