"""Ground Support's queues at the desk."""

from flask import Blueprint, render_template

from app.desk.common import context
from app.desk.common.permissions import demobilizers
from app.rules.demob import clearances, inspection, travel, yard
from app.rules.resources import defects
from app.store import gate_settings, overview_cache

blueprint = Blueprint("yard", __name__)

# Of those that are done, the latest. The other queues are whole.
_DONE_SHOWN = 50


def is_in_use() -> bool:
    """Whether this incident inspects vehicles, so that the page is worth a link."""
    incident = context.incident().id
    if context.leaves_by_ics221() or gate_settings.inspections(incident):
        return True
    with overview_cache.up_to_date(incident) as cache:
        return bool(cache.sums("yard"))


@blueprint.get("/vehicles")
@demobilizers
def page() -> str:
    asked = gate_settings.inspections(context.incident().id)
    teams = overview_cache.teams_with(context.incident().id, lambda each: yard.queue_of(each, asked))
    waiting = sorted(teams.by_id.values(), key=yard.place_in_line)
    queues = {queue: [each for each in waiting if yard.queue_of(each, asked) == queue] for queue in yard.QUEUES}
    totals = {queue: len(vehicles) for queue, vehicles in queues.items()}
    queues["done"] = sorted(queues["done"], key=lambda each: each["last_at"], reverse=True)[:_DONE_SHOWN]
    return render_template(
        "demob/yard.html",
        queues={queue: vehicles for queue, vehicles in queues.items() if queue != "arrival" or "arrival" in asked},
        totals=totals,
        titles=yard.QUEUES,
        teams=teams,
        defects=defects,
        inspection=inspection,
        lapse_of=clearances.lapse_of,
        planned=travel.planned_departure,
    )
