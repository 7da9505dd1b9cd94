"""ICS 238-CG, the Demobilization Tracking Table: blocks 4 to 20, a row for each tour. Blocks 1 to 3 head the page."""

from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass
from datetime import date, datetime
from typing import Any

from app.rules.core import times
from app.rules.core.record import Resource, Tour, first, name_of, steps_of, tours_of
from app.rules.core.search import natural
from app.rules.demob import travel
from app.rules.resources import progress, shifts
from app.rules.resources.headcount import Teams
from app.rules.resources.resource_kinds import FORMATIONS
from app.rules.resources.timeline import happened

# Times are in the incident's zone, with no zone attached, as a spreadsheet wants them.
Value = str | int | float | bool | date | datetime | None

COLUMNS = {
    "agency": "4. Agency",
    "name": "4. Resource Identifier",
    "kind": "4. Kind",
    "order_number": "5. Order Number",
    "checked_in": "6. Date/Time Check-In",
    "leader": "7. Leader's Name",
    "personnel": "8. Total # Personnel",
    "contact": "9. Contact Information",
    "lodging": "10. Lodging/Contact Info",
    "home_unit": "11. Home Unit",
    "travel_method": "12. Method of Travel",
    "assignment": "13. Incident Assignment",
    "qualifications": "14. Other Qualification",
    "restat": "15. Sent to Restat",
    "excess": "16. Excess",
    "last_shift": "17. Date Last Shift",
    "travel_hours": "18. ETA to Home (hrs)",
    "sent_home": "19. Date Sent Home",
    "arrived_home": "20. Date Arrived Home",
}
# An added column's key is this and its name.
ADDED = "+"


@dataclass(frozen=True)
class Table:
    # Key and heading, of the columns shown.
    columns: dict[str, str]
    # Each with its resource's id.
    rows: list[tuple[str, dict[str, Value]]]
    # What was hidden or left out, for the page to state. Empty for the whole table.
    filters: list[str]

    def as_rows(self) -> list[list[Value]]:
        return [[*self.columns.values()], *([row.get(key) for key in self.columns] for _, row in self.rows)]


def all_columns(added: list[str]) -> dict[str, str]:
    return COLUMNS | {ADDED + name: name for name in added}


def build(
    teams: Teams | Iterable[Teams],
    added: list[str],
    zone: str,
    sort: str = "",
    hidden: Collection[str] = (),
    hide_home: bool = False,
) -> Table:
    """`sort` is a column's key, after a minus for descending. Unsorted, members follow their team."""
    every = all_columns(added)
    found = [
        (arrived, place, resource["id"], _row(part, resource, tour, zone))
        for part in ([teams] if isinstance(teams, Teams) else teams)
        for arrived, place, resource, _ in part.in_order()
        for tour in tours_of(resource)
        if first(tour["steps"], "checked_in")
    ]
    rows = [row[2:] for row in sorted(found, key=lambda row: row[:2])]
    rows = [row for row in rows if not (hide_home and row[1]["arrived_home"])]
    if (key := sort.removeprefix("-")) in every:
        given = sorted((row for row in rows if row[1].get(key) is not None), key=_by(key), reverse=sort != key)
        rows = given + [row for row in rows if row[1].get(key) is None]
    filters = ["Those who are home are left out"] if hide_home else []
    if names := [heading for key, heading in every.items() if key in hidden]:
        filters.append(f"Hidden: {', '.join(names)}")
    return Table({key: heading for key, heading in every.items() if key not in hidden}, rows, filters)


def added_values(tour: Tour) -> dict[str, str]:
    return {step["data"]["column"]: step["data"].get("value", "") for step in steps_of(tour["steps"], "tracked")}


def _by(key: str) -> Callable[[tuple[str, dict[str, Value]]], Any]:
    return lambda row: natural(value) if isinstance(value := row[1][key], str) else value


def _row(teams: Teams, resource: Resource, tour: Tour, zone: str) -> dict[str, Value]:
    fields, steps, way = tour["fields"], tour["steps"], travel.itinerary(tour["steps"])
    check_in, approved = steps_of(steps, "checked_in")[0], first(steps, *progress.APPROVALS) is not None

    def local(at: str | None) -> datetime | None:
        return times.local(at, zone).replace(tzinfo=None, second=0, microsecond=0) if at else None

    def of_step(*kinds: str) -> datetime | None:
        return local(happened(step)) if (step := first(steps, *kinds)) else None

    formation, shift = (
        FORMATIONS.get(fields.get("formation", "")),
        local(way.get("last_shift_end") or shifts.last_end(steps)),
    )
    initials = "".join(word[0] for word in check_in["by"].partition(",")[0].split()).upper()
    return {
        **{key: fields.get(key) for key in COLUMNS},
        "name": (progress.marked_name(tour) if tour is resource else name_of(tour))
        + (f" ({formation.lower()})" if formation else ""),
        "kind": "-".join(filter(None, [fields.get("kind"), fields.get("type")])) or None,
        "checked_in": local(fields.get("checked_in_at")),
        # Each person is on one row: a team's row has only those who have no row of their own.
        "personnel": (teams.unnamed(resource) if tour is resource else fields.get("personnel")) or None,
        "restat": f"{initials} {times.show(check_in['received'], zone)}",
        "excess": approved,
        "last_shift": shift.date() if shift and approved else None,
        "travel_hours": way.get("travel_hours"),
        "sent_home": of_step(*progress.RELEASES),
        "arrived_home": of_step("arrived_home"),
        **{ADDED + name: value or None for name, value in added_values(tour).items()},
    }
