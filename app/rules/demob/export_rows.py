"""The release lists, and who is on the road, as rows of a list."""

from datetime import datetime

from app.rules.core import times
from app.rules.demob.release_lists import Lists
from app.rules.demob.road import Traveler
from app.rules.resources.progress import marked_name
from app.rules.resources.wording import ROAD_ALARMS

Rows = list[list[str | int | datetime | None]]


def releases(lists: Lists, zone: str) -> Rows:
    """Returns the headings, then a row for each line of each release list."""
    rows: Rows = [["List", "Resource", "Agency", "People", "Priority", "Planned release", "Short notice", "Time zone"]]
    named = {"Final": lists.final, "Tentative": lists.tentative, "Kept back": lists.kept_back, "Surplus": lists.surplus}
    for name, lines in named.items():
        for line in lines:
            who = [name, marked_name(line.resource), line.resource["fields"].get("agency"), line.people, line.priority]
            rows.append([*who, times.wall_clock(line.planned, zone), "Yes" if line.short_notice else "No", zone])
    return rows


def on_the_road(travelers: list[Traveler], zone: str) -> Rows:
    """Returns the headings, then a row for each traveler."""
    rows: Rows = [["Resource", "Agency", "Due home", "Last heard", "Alarm", "Time zone"]]
    for traveler in travelers:
        resource = traveler.resource
        due = times.wall_clock(traveler.eta, zone)
        heard = times.wall_clock(traveler.heard["at"], zone) if traveler.heard else None
        alarms = [f"Missing: {name}" for name in traveler.missing]
        if traveler.alarm:
            alarms.append(ROAD_ALARMS[traveler.alarm][0])
        alarm = ". ".join(alarms) or None
        rows.append([marked_name(resource), resource["fields"].get("agency"), due, heard, alarm, zone])
    return rows
