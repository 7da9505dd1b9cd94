"""Released resources, until they are home."""

from flask import Blueprint, render_template

from app.desk import where
from app.desk.permissions import demobilizers
from app.rules.road import on_the_road
from app.store import clock, survey

blueprint = Blueprint("road", __name__)


@blueprint.get("/road")
@demobilizers
def page() -> str:
    teams = survey.teams_with(where.incident().id, lambda each: each["stage"] == "released")
    return render_template("demobilize/road.html", travelers=on_the_road(teams, clock.now()), teams=teams)
