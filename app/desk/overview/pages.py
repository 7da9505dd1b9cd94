"""The first page: what needs a person now, then the counts."""

from collections import Counter
from typing import NamedTuple

from flask import Blueprint, render_template

from app.desk.admin import backups
from app.desk.common import context, listing
from app.desk.common.permissions import any_account
from app.desk.overview.action_items import Needs
from app.desk.resources.board import active_racks
from app.rules.core.record import Resource, Step
from app.rules.overview.lists import filter_key, filter_values
from app.rules.resources import attendance, operations
from app.rules.resources.headcount import Count
from app.rules.resources.move_times import time_of
from app.rules.resources.whereabouts import NO_RACK
from app.store import attendance_cache, clock, records
from app.store.overview_cache import OverviewCache, up_to_date

blueprint = Blueprint("overview", __name__)

_NEEDS = 6
_LATEST = 8


class _Place(NamedTuple):
    # As the list's filter takes it.
    rack: str
    name: str
    held: Count


@blueprint.get("/")
@any_account
def page() -> str:
    present = records.plan(context.incident().id)["operations"]
    with up_to_date(context.incident().id) as cache:
        needs = Needs(cache)
        figures = {
            "needs": needs[:_NEEDS],
            "all_needs": len(needs),
            "missing": cache.ledger.count("alert", "missing"),
            "count": Count(**cache.sums("count")),
            "stages": cache.sums("stage"),
            "checked_out": cache.sums("left_at_the_gate").total(),
            "people_checked_out": cache.sums("people_checked_out").total(),
            "places": _people_by_location(cache),
            "racks": _racks(cache),
            "latest": _latest(cache),
            "period": next(reversed(operations.periods(present, cache.now)), None),
        }
    figures["since_closing"] = records.count_since_closing(context.incident().id) if present["closed"] else 0
    changes = attendance_cache.changes_if_quick(context.incident().id)
    figures["chart"] = None if changes is None else _chart(changes)
    return render_template("overview/overview.html", safety=backups.safety(), closed=present["closed"], **figures)


@blueprint.get("/people-chart.html")
@any_account
def people_chart() -> str:
    """The overview fetches its chart from here when it would otherwise have to wait for it."""
    chart = _chart(attendance_cache.changes(context.incident().id))
    return render_template("overview/people_chart.html", chart=chart)


def _chart(changes: dict[str, int]) -> attendance.Chart:
    return attendance.chart(changes, clock.now(), context.incident().zone)


def _people_by_location(cache: OverviewCache) -> dict[str, int]:
    """Counts those who are in by check-in location. Each row leads to the list's filter, so they group alike."""
    people: Counter[str] = Counter()
    for place, number in cache.sums("people_at").items():
        people[filter_key(place)] += number
    return {place: people[filter_key(place)] for place in filter_values(cache.sums("place"))}


def _racks(cache: OverviewCache) -> list[_Place]:
    """Lists the racks in the board's order, then those who are in none. An incident with no racks has no such list."""
    places = []
    for rack_id, rack in active_racks().items():
        places.append(_Place(rack_id, rack["name"], Count(**cache.sums(f"rack {rack_id}"))))
    in_none = Count(**cache.sums("rack "))
    if places and in_none != Count():
        places.append(_Place(listing.IN_NO_RACK, NO_RACK, in_none))
    return places


def _latest(cache: OverviewCache) -> list[tuple[Step, Resource, str]]:
    """Lists the steps that were recorded last, each with its resource and the time at which it happened."""
    subjects = [subject for _, subject in cache.ledger.under("latest", part=slice(-_LATEST, None))]
    steps = [(step, each) for each in records.some_resources(cache.incident, subjects) for step in each["steps"]]
    steps.sort(key=lambda pair: pair[0]["at"], reverse=True)
    return [(step, each, time_of(each, step)) for step, each in steps[:_LATEST]]
