"""The practice directory: an office and five counties, all made up."""

from datetime import timedelta
from itertools import count
from typing import Any, NamedTuple
from uuid import uuid4

from app.rules.core import documents, times
from app.rules.core.entry import Author
from app.rules.core.roles import ORDERERS
from app.rules.ordering.directory import plan_review
from app.rules.ordering.directory.typing_defaults import USUAL_TABLES
from app.store import clock, log, mobilization
from app.store.log import Draft


class _County(NamedTuple):
    coordinator: str
    deputy: str
    # Since the final approval of its plan.
    days: int
    town: str


_COUNTIES = {
    "Cedar": _County("Jo Marsh", "Wes Calloway", 400, "Cedar Mills"),
    "Alder": _County("Dana Whitlock", "Omar Reyes", 900, "Alder Springs"),
    "Birch": _County("Priya Nandan", "Cal Thorsen", 1740, "Birch Hollow"),
    "Larch": _County("Tomas Brandt", "Nia Okafor", 1960, "Larch Point"),
    "Juniper": _County("Ruth Amaya", "Eli Sandoval", 150, "Juniper Flats"),
}
_OFFICE = {
    "state": "State of Example",
    "office": "Office of Fire Services",
    "address": "1 Example Plaza, Capital City",
    "phone": "555-0100",
    "planning_phone": "555-0102",
    "email": "operations@example.org",
    "authority": "Lee Ortiz",
    "authority_title": "State Fire Administrator",
    "claim_law": "Example Mutual Aid Act, section 12",
}
_CLERK = Author("practice", "Avery Lindqvist", ORDERERS)


def make() -> None:
    """Adds what is missing and brings back a county that was removed. Other changes made in practice stay."""
    with log.exclusive():
        now = mobilization.directory(practice=True)
        known = {each["id"] for each in now.documents}
        drafts = [] if now.of_type("office") else [Draft("office_set", documents.new_id("office", "names"), _OFFICE)]
        for number, name in enumerate(_COUNTIES, 1):
            if (county := documents.new_id("county", name)) not in known:
                drafts += [_county(county, name, number), *_departments(county, name, number)]
                log.append(now.log, _CLERK, _review(county, name), all_or_nothing=True)
            elif county not in now.counties:
                drafts.append(Draft("county_set", county, {"removed": None}))
        log.write(now.log, _CLERK, drafts)


def _county(county: str, name: str, number: int) -> Draft:
    cast, phones = _COUNTIES[name], (f"555-01{n}" for n in count(40 + 2 * number))
    appointment = {"appointed_on": _days_ago(700), "oath_on": _days_ago(690), "card_on": _days_ago(680)}
    coordinators = [
        {"name": cast.coordinator, "title": "Fire Coordinator", "phone": next(phones), **appointment},
        {"name": cast.deputy, "title": "Deputy Coordinator", "phone": next(phones)},
    ]
    coordinators[0]["email"] = f"{name.lower()}@example.org"
    return Draft("county_set", county, {"name": name, "coordinators": coordinators})


def _departments(county: str, name: str, number: int) -> list[Draft]:
    town = [_unit("Engine", f"{number}1", 1, "U, S"), _unit("Aerial", f"{number}5", 1, "U")]
    rural = [_unit("Engine", f"{number}2", 1, "S, R"), _unit("Engine", f"{number}3", 3, "R")]
    departments: list[dict[str, Any]] = [
        {"name": f"{_COUNTIES[name].town} Fire Department", "units": town},
        {"name": f"{name} Volunteer Fire", "units": [*rural, _unit("Tender", f"{number}7", 2, "R")]},
    ]
    if name == "Birch":
        pump = _unit("Portable pump", "1", 1, "R")
        departments.append({"name": "Birch Paper Mill Brigade", "non_municipal": True, "units": [pump]})
    return [
        Draft("department_set", documents.new_id("department", county, each["name"]), each | {"county": county})
        for each in departments
    ]


def _unit(kind: str, number: str, type_: int, setting: str) -> dict[str, Any]:
    """With just what its type asks for."""
    table = USUAL_TABLES[kind]
    has = {each.name: each.least[type_] for each in table.measures if type_ in each.least and not each.is_staffing}
    listed = {"name": f"{kind} {number}", "kind": kind, "type": str(type_), "setting": setting}
    return listed | {"personnel": table.least_staffing(str(type_)), "capabilities": has}


def _review(county: str, name: str) -> list[dict[str, Any]]:
    """Entries stamped on the day of the review, so that its ticks are as old as it is."""
    review, days = documents.new_id("plan_review", county, "1"), _COUNTIES[name].days
    dates = {"received_on": 30, "reviewed_on": 12, "approved_on": 0, "returned_on": -3, "adopted_on": -45}
    fields = {"county": county, "reviewer": _CLERK.name, "decision": "approved", "supervisor_decision": "approved"}
    drafts = [
        Draft("plan_review_set", review, fields | {key: _days_ago(days + before) for key, before in dates.items()}),
        *(Draft("plan_item_ticked", review, {"item": item, "done": True}) for item in plan_review.ITEMS),
    ]
    at = times.later(clock.now(), days=-days - dates["reviewed_on"])
    return [{"id": str(uuid4()), "at": at, **draft._asdict()} for draft in drafts]


def _days_ago(days: int) -> str:
    return (times.instant(clock.now()).date() - timedelta(days)).isoformat()
