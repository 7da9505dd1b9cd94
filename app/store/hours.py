"""Reads an incident's hours, and what has been decided about them."""

from app.rules.hours.daily_sheets import DailySheet
from app.rules.hours.decisions import Decisions
from app.rules.hours.timebook import Timebook
from app.rules.resources.clock_times import by_the_clock
from app.store import clock, records
from app.store.incidents import Incident


def decisions(incident: str) -> Decisions:
    return Decisions(records.documents(incident, "hours"))


def timebook(incident: Incident, now: str | None = None) -> Timebook:
    """Works out the hours up to that time, or up to the present."""
    operations = records.plan(incident.id)["operations"]
    resources = by_the_clock(records.resources(incident.id), operations)
    return Timebook(resources, operations, decisions(incident.id), incident.zone, now or clock.now(), incident.name)


def to_sign_again(incident: Incident) -> list[DailySheet]:
    """Lists the daily sheets that their signatures no longer cover."""
    return timebook(incident).to_sign_again if decisions(incident.id).signatures else []
