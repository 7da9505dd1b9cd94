"""What the desk says after an In or an Out. It is read from the click's entries, so it tells what was really saved."""

from dataclasses import dataclass, field

from flask import flash, redirect, request, session
from flask.typing import ResponseReturnValue

from app.desk.common import context
from app.desk.common.formatting import few_names, plural, when
from app.desk.resources import clicks
from app.rules.core.entry import Entry
from app.rules.core.names import Flag, Hold, KindName
from app.rules.core.record import Resource, first, name_of
from app.rules.demob import clearances, holds, yard
from app.rules.resources import gate, left_open
from app.rules.resources.headcount import Teams, is_one_person
from app.rules.resources.wording import flag_words, hold_words
from app.store import clock, gate_settings
from app.store.overview_cache import teams_of

WAY_OF_KIND: dict[KindName, str] = {
    "checked_in": "in",
    "seen": "in",
    "back_on_site": "in",
    "went_off_site": "out",
    "checked_out": "gone",
}
_HEADINGS = {"in": "In", "out": "Out", "gone": "Checked out"}
# The flags that the person at the gate can do something about.
_TOLD: tuple[Flag, ...] = ("unverified_tag", "foreign_tag", "revoked_tag", "seen_after_release", "no_check_in")
_NAMED = 8
# Messages wait in a cookie, which has room for few.
_NOTES = 5


@dataclass
class Outcome:
    # The id of the click; empty if nothing was saved.
    click: str = ""
    # What was left undone, and why.
    notes: list[str] = field(default_factory=list)


@dataclass
class Answer:
    click: str
    way: str
    heading: str
    detail: str
    warnings: list[str]
    missing: list[Resource]
    # Those who can be checked out with one more click.
    off_site: list[Resource]
    has_one_time: bool
    # Each with the start of a shift that it had left open overnight.
    left_open: list[tuple[Resource, str]] = field(default_factory=list)


def show(outcome: Outcome, address: str) -> ResponseReturnValue:
    """Goes to a page, which then shows the outcome."""
    session["click"] = outcome.click
    for note in outcome.notes[:_NOTES]:
        flash(note, "warn")
    if len(outcome.notes) > _NOTES:
        flash(f"{len(outcome.notes) - _NOTES} more were left as they were.", "warn")
    return redirect(address)


def waiting() -> Answer | None:
    """Takes the answer that `show` left for this page. A poll must not use up one that is meant for another tab."""
    if "X-Seen" in request.headers or "click" not in session or not context.maybe_incident():
        return None
    return of(session.pop("click"))


def happened(entry: Entry) -> str:
    return min(entry.data.get("happened_at") or entry.data.get("checked_in_at") or entry.at, entry.at)


def of(click: str) -> Answer | None:
    """The answer to a click of this account's; None if nothing of it stands."""
    entries = (
        {entry.subject: entry for entry in clicks.active_entries(click) if entry.kind in WAY_OF_KIND} if click else {}
    )
    if not entries:
        return None
    teams = teams_of(context.incident().id, entries)
    moved = [teams.every[subject] for subject in entries]
    tops = [each for each in moved if not ((parent := teams.parent(each)) and parent["id"] in entries)]
    ways = {WAY_OF_KIND[entries[top["id"]].kind] for top in tops}
    way = ways.pop() if len(ways) == 1 else "out"
    if len(tops) == 1:
        heading = _heading(tops[0], entries[tops[0]["id"]], moved)
    else:
        heading = f"{_HEADINGS[way]}: {_names(tops)}."
    said = {entry.data.get("happened_at") for entry in entries.values()}
    has_one_time = len({at and when(at) for at in said}) == 1
    entry = entries[tops[0]["id"]]
    at = tops[0]["fields"].get("checked_in_at", entry.at) if entry.kind == "checked_in" else happened(entry)
    detail = f"{_people(teams, moved)}, {f'at {when(at)}' if has_one_time else 'each at the time that they left'}."
    warnings = [words for each in moved for words in _warnings(each, entries[each["id"]])]
    missing = [lost for top in tops for lost in teams.missing(top)]
    off_site = [] if context.leaves_by_ics221() else [top for top in tops if top["presence"] == "off_site"]
    return Answer(
        click, way, heading, detail, warnings, missing, off_site, has_one_time, _left_open(tops + moved, entries)
    )


def _left_open(moved: list[Resource], entries: dict[str, Entry]) -> list[tuple[Resource, str]]:
    """Finds the shifts that stood open from overnight when the click came. A team's is asked about once."""
    found: dict[str, tuple[Resource, str]] = {}
    for resource in moved:
        entry = entries[resource["id"]]
        before = [step for step in resource["steps"] if step["id"] != entry.id]
        start = left_open.still_open(before, happened(entry), context.incident().zone)
        if start:
            found.setdefault(when(start), (resource, start))
    return list(found.values())[:_NAMED]


def _heading(top: Resource, entry: Entry, moved: list[Resource]) -> str:
    name, presence = name_of(top), top["presence"]
    if entry.kind == "checked_in":
        people = [each for each in moved if each is not top and is_one_person(each["fields"])]
        return f"Checked in {name}, with {_names(people)}. Count them." if people else f"Checked in {name}."
    if top["stage"] == "struck":
        return f"{name} is not on the list: their check-in is void."
    if presence == "remote":
        return f"{name} works remotely, and is not counted as on site."
    if (since := gate.since(top)) < happened(entry):
        already = {"on_site": "checked in", "off_site": "out"}.get(presence, "checked out")
        return f"{name} is already {already}, since {when(since)}."
    if presence == "gone":
        return f"Checked out {name}."
    return f"{name} is {'in' if presence == 'on_site' else 'out'}."


def _people(teams: Teams, moved: list[Resource]) -> str:
    people = plural(sum(map(teams.unnamed, moved)), "person", "people")
    if uncounted := [each for each in moved if teams.is_uncounted(each)]:
        return f"{people} and no head count for {_names(uncounted)}"
    return people


def _names(resources: list[Resource]) -> str:
    return few_names([name_of(each) for each in resources], _NAMED)


def _warnings(resource: Resource, entry: Entry) -> list[str]:
    name, found = name_of(resource), []
    if WAY_OF_KIND[entry.kind] != "in":
        # A report of missing has a warning of its own.
        held = [hold_words(hold)[0] for hold in _holding(resource) if hold != "missing"]
        if held:
            found.append(f"{name}: {'. '.join(held)}.")
    elif (
        entry.kind == "checked_in"
        and yard.queue_of(resource, gate_settings.inspections(context.incident().id)) == "arrival"
    ):
        found.append(f"{name}: Send it to Ground Support for its arrival inspection.")
    for flag in _TOLD:
        if entry.id in resource["causes"].get(flag, []):
            found.append("{}: {}. {}".format(name, *flag_words(flag)))
    return found


def _holding(resource: Resource) -> list[Hold]:
    """What should have kept it from leaving. With no ICS 221 to go by, only a real danger counts."""
    fields, steps = resource["fields"], resource["steps"]
    if resource["presence"] == "gone":
        return holds.holds_at_departure(fields, steps)
    if resource["stage"] != "checking_out" and not context.leaves_by_ics221():
        return holds.dangers(fields, steps, "release" in gate_settings.inspections(context.incident().id))
    held = holds.holds(fields, steps, clock.now())
    is_unsigned = first(steps, "checkout_opened") and not clearances.signed_ahead(steps, clock.now())
    return [*held, "release"] if is_unsigned else held
