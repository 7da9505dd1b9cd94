"""The first page: what needs a person now, then the counts."""

from collections import Counter, defaultdict
from heapq import nlargest

from flask import Blueprint, render_template

from app.desk import backups, needs, where
from app.desk.permissions import any_account
from app.rules import operations
from app.rules.headcount import Teams
from app.rules.kinds import KINDS
from app.rules.record import PRESENT
from app.store import clock, records

blueprint = Blueprint("overview", __name__)

_LATEST = 8


@blueprint.get("/")
@any_account
def page() -> str:
    resources, present = records.resources(where.incident().id), records.plan(where.incident().id)["operations"]
    teams, by_place = Teams(resources), defaultdict(list)
    for resource in (resource for resource in resources if resource["stage"] in PRESENT):
        by_place[resource["fields"].get("location", "")].append(resource)
    steps = [(step, resource) for resource in teams.by_id.values() for step in resource["steps"]]
    return render_template(
        "overview.html",
        teams=teams,
        needs=needs.everything(resources, teams),
        count=teams.count(),
        stages=Counter(resource["stage"] for resource in resources),
        places={place: teams.count(by_place[place]) for place in sorted(by_place)},
        latest=nlargest(_LATEST, steps, key=lambda pair: pair[0]["at"]),
        kinds=KINDS,
        safety=backups.safety(),
        period=next(reversed(operations.periods(present, clock.now())), None),
        closed=present["closed"],
        since_closing=sum(step["received"] > (present["closed"] or "9") for step, _ in steps),
    )
