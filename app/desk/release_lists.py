"""The surplus, tentative and final lists, and the chart of the coming days."""

from collections import defaultdict
from datetime import date

from flask import Blueprint, render_template

from app.desk import where
from app.desk.permissions import demobilizers
from app.rules import release_lists, times
from app.rules.headcount import Count, Teams
from app.store import clock, records, survey

blueprint = Blueprint("release_lists", __name__)


def current(teams: Teams) -> release_lists.Lists:
    incident = where.incident()
    return release_lists.build(teams, records.plan(incident.id), incident.started, clock.now(), incident.zone)


@blueprint.get("/release-lists")
@demobilizers
def page() -> str:
    incident, people = where.incident(), 0
    today, days = times.local(clock.now(), incident.zone).date(), defaultdict[date, Count](Count)
    listed: list[str] = []
    for part in survey.in_parts(incident.id):
        people += part.count().people
        listed += release_lists.standing(part)
        for day, count in release_lists.coming_days(part, today).items():
            days[day] += count
    undated, lists = people - sum(each.people for each in days.values()), current(survey.teams_of(incident.id, listed))
    return render_template("demobilize/lists.html", lists=lists, days=days, undated=undated)
