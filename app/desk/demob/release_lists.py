"""The surplus, tentative and final lists, and the chart of the coming days."""

from collections import defaultdict
from datetime import date

from flask import Blueprint, render_template

from app.desk.common import context
from app.desk.common.permissions import demobilizers
from app.rules.core import times
from app.rules.demob import release_lists
from app.rules.resources.headcount import Count, Teams
from app.store import clock, overview_cache, records

blueprint = Blueprint("release_lists", __name__)


def current(teams: Teams) -> release_lists.Lists:
    incident = context.incident()
    return release_lists.build(teams, records.plan(incident.id), incident.started, clock.now(), incident.zone)


@blueprint.get("/release-lists")
@demobilizers
def page() -> str:
    incident, people = context.incident(), 0
    today, days = times.local(clock.now(), incident.zone).date(), defaultdict[date, Count](Count)
    listed: list[str] = []
    for part in overview_cache.in_parts(incident.id):
        people += part.count().people
        listed += release_lists.list_of_each(part)
        for day, count in release_lists.coming_days(part, today).items():
            days[day] += count
    undated, lists = (
        people - sum(each.people for each in days.values()),
        current(overview_cache.teams_of(incident.id, listed)),
    )
    return render_template("demob/lists.html", lists=lists, days=days, undated=undated)
