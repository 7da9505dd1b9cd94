"""The roll calls that nobody has ended, for pages that must not pass over them."""

from typing import NamedTuple

from app.rules.roll_call import schedule
from app.rules.roll_call.schedule import Call
from app.store import clock, overview_cache, records


class OpenCall(NamedTuple):
    call: Call
    unaccounted: int


def open_calls(incident: str) -> list[Call]:
    """Lists the calls that are open, newest first."""
    return schedule.open_calls(records.plan(incident)["operations"], clock.now())


def open_calls_with_totals(incident: str) -> list[OpenCall]:
    """Lists the calls that are open, each with how many people are unaccounted for in it."""
    with overview_cache.up_to_date(incident) as cache:
        unaccounted = cache.sums("unaccounted")
        return [OpenCall(call, unaccounted[str(number)]) for number, call in enumerate(cache.terms.calls)]
