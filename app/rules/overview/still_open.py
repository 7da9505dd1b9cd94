"""What whoever takes an incident over must still see to."""

from collections.abc import Sequence
from dataclasses import dataclass

from app.rules.core.record import Operations, Resource, name_of
from app.rules.core.search import natural
from app.rules.demob import lent_property
from app.rules.resources.headcount import Teams, is_awaited
from app.rules.resources.progress import is_on_the_road
from app.rules.resources.timeline import Timelines
from app.rules.roll_call import tally
from app.rules.roll_call.due import everyone_missing


@dataclass(frozen=True)
class Matter:
    """Its names are those of the JSON export, which programs read."""

    key: str
    label: str
    # How many of `unit`, which is "person", "resource", "item", "entry" or "daily sheet".
    count: int
    unit: str
    names: list[str]


def still_open(
    resources: list[Resource],
    operations: Operations,
    now: str,
    held_entries: int = 0,
    unsent: Sequence[tuple[str, int]] = (),
    to_sign_again: Sequence[str] = (),
) -> list[Matter]:
    """Lists what is open, the gravest first. `resources` is every record.

    `unsent` has the name of each phone that last said it had entries to send, and how many.
    `to_sign_again` names the daily sheets that their signatures no longer cover.
    """
    timelines = Timelines(resources)
    teams = timelines.teams
    active = list(teams.by_id.values())
    count = teams.count()

    def of_people(key: str, label: str, people: int, listed: list[Resource]) -> Matter:
        return Matter(key, label, people, "person", _names_of_the_outermost(teams, listed))

    def with_presence(presence: str) -> list[Resource]:
        return [resource for resource in active if resource["presence"] == presence]

    travelers = [resource for resource in active if is_on_the_road(resource) and resource["presence"] == "gone"]
    on_shift = [resource for resource in active if _is_on_shift(timelines, resource)]
    matters = [
        _of_resources("missing", "Reported missing", [resource for resource, _ in everyone_missing(resources)]),
        *_roll_calls(teams, operations, now),
        of_people("on_site", "Still on site", count.people, with_presence("on_site")),
        of_people("off_site", "Off site, not checked out", count.off_site, with_presence("off_site")),
        of_people("remote", "Working remotely", count.remote, with_presence("remote")),
        of_people("on_the_road", "Not yet home", sum(map(teams.unnamed, travelers)), travelers),
        of_people("expected", "Expected, not arrived", count.expected, list(filter(is_awaited, active))),
        of_people("on_shift", "Shift not ended", sum(map(teams.unnamed, on_shift)), on_shift),
        _property(resources),
        _of_resources("flagged", "Flagged for review", [resource for resource in resources if resource["flags"]]),
        Matter("held_entries", "Held, not yet reviewed", held_entries, "entry", []),
        Matter(
            "unsent", "Still on a phone", sum(number for _, number in unsent), "entry", [name for name, _ in unsent]
        ),
        Matter("sheets_changed", "Changed since signed", len(to_sign_again), "daily sheet", list(to_sign_again)),
    ]
    return [matter for matter in matters if matter.count or matter.names]


def _of_resources(key: str, label: str, listed: list[Resource]) -> Matter:
    return Matter(key, label, len(listed), "resource", sorted(map(name_of, listed), key=natural))


def _names_of_the_outermost(teams: Teams, listed: list[Resource]) -> list[str]:
    """Names these resources, but not a member whose team or vehicle is named."""
    ids = {resource["id"] for resource in listed}
    names = []
    for resource in listed:
        parent = teams.parent(resource)
        if parent is None or parent["id"] not in ids:
            names.append(name_of(resource))
    return sorted(names, key=natural)


def _is_on_shift(timelines: Timelines, resource: Resource) -> bool:
    spans = timelines.of(resource)
    return bool(spans) and spans[-1].on_shift


def _roll_calls(teams: Teams, operations: Operations, now: str) -> list[Matter]:
    """Returns one matter for all the roll calls that are open, or none. It counts the unaccounted for in each."""
    unaccounted, places = 0, []
    for call in tally.calls(operations, now):
        if call.until is None:
            unaccounted += tally.take(teams, call, operations["racks"]).unaccounted
            places.append(f"Roll call of {call.rack_name or 'everyone'}, not ended")
    return [Matter("roll_call", "Unaccounted for", unaccounted, "person", places)] if places else []


def _property(resources: list[Resource]) -> Matter:
    loans = lent_property.loans(resources)
    names = [f"{lent_property.item_words(loan.issue)} ({name_of(loan.holder)})" for loan in loans]
    return Matter("property", "Property not returned", len(loans), "item", names)
