"""What a person should look at. Flags are derived from the entries each time, never stored on their own.

The parameter `standing` holds the entries that are not struck. It was released under that name, so it keeps it.
"""

from collections.abc import Iterator
from typing import cast

from app.rules.core.entry import Entry
from app.rules.core.field import LIST_LIMIT
from app.rules.core.marks import is_a_flag
from app.rules.core.names import Flag, conflict_flag
from app.rules.core.record import Step, Tour, first, last, steps_of
from app.rules.demob import holds, lent_property
from app.rules.engine.server_notes import NOTE_KINDS
from app.rules.engine.strikes import Strikes
from app.rules.ordering.order_kinds import ORDER_STEPS
from app.rules.resources import defects, progress
from app.rules.resources.presence import MOVEMENTS, happened, is_sighting, left_at

# A flag's code, and a stable name for one thing that raised it.
Cause = tuple[Flag, str]


def tour_causes(tour: Tour) -> Iterator[Cause]:
    steps = tour["steps"]
    moves = steps_of(steps, "status_changed")[-2:]
    # Two people moved it, and the second had not seen the first.
    if len(moves) == 2 and moves[0]["id"] not in moves[1]["data"].get("saw", [moves[0]["id"]]) and _differ(*moves):
        yield conflict_flag("assignment"), moves[1]["id"]
    recounts = steps_of(steps, "crew_changed")[-2:]
    if len(recounts) == 2 and _started_from_the_same_number(*recounts):
        yield conflict_flag("personnel"), recounts[1]["id"]
    left = first(steps, *progress.DEPARTURES)
    if left is None:
        return
    missing = holds.holds_at_departure(tour["fields"], steps)
    for hold in missing:
        yield "released_with_holds", f"{left['id']} {hold}"
    for hold in holds.outstanding(tour["fields"], steps, left["at"]):
        if hold not in (*missing, "inspection"):
            yield "held_after_release", f"{left['id']} {hold}"
    if not first(steps, *progress.RELEASES):
        yield "home_without_release", left["id"]
    yield from (("unsafe_vehicle_released", failure["id"]) for failure in defects.open_failures(steps))


def _started_from_the_same_number(one: Step, other: Step) -> bool:
    """Whether the later change of crew was made without having heard of the earlier, whose number it replaces."""
    before = other["data"].get("people_before")
    if before is None or one["by"] == other["by"]:
        return False
    return bool(before == one["data"].get("people_before") and before != one["data"]["personnel"])


def _differ(one: Step, other: Step) -> bool:
    return any(one["data"].get(name) != other["data"].get(name) for name in ("rack", "status"))


def entry_causes(standing: list[Entry], strikes: Strikes) -> Iterator[Cause]:
    yield from ((cast(Flag, mark), entry.id) for entry in standing for mark in entry.marks if is_a_flag(mark))
    yield from (("import_doubt", entry.id) for entry in standing if entry.kind == "doubted")
    yield from (("strike_refused", strike.id) for strike in strikes.refused)
    yield from (("struck_while_missing", strike.id) for strike in strikes.of_the_missing)


def missing_check_in(standing: list[Entry], steps: list[Step], struck_at: str) -> Iterator[Cause]:
    """Someone wrote about a resource that, as far as the log knows, is not here."""
    expected = last(steps, "expected")
    # Its last incident passes on the inspections that it failed.
    is_reassigned = expected is not None and "from_incident" in expected["data"]
    if first(steps, "checked_in"):
        return
    written = [
        entry
        for entry in standing
        if entry.kind not in ("reviewed", "expected", "doubted", "distinct", "phone_linked", *ORDER_STEPS)
        and entry.kind not in NOTE_KINDS
        and not (expected and entry.kind == "corrected")
        and not (is_reassigned and entry.kind == "inspected")
        and entry.at > struck_at
    ]
    if written:
        yield "no_check_in", written[-1].id


def seen_after_leaving(standing: list[Entry], steps: list[Step]) -> Iterator[Cause]:
    """It was seen on site after it had left for good, so it is counted, and its paperwork is behind."""
    if left := left_at(steps):
        yield from (("seen_after_release", step["id"]) for step in steps if is_sighting(step) and happened(step) > left)


def seen_while_missing(standing: list[Entry], steps: list[Step]) -> Iterator[Cause]:
    """A tag finds nobody, but it tells a search where to go."""
    if report := progress.missing_report(steps):
        scans = (e for e in standing if e.kind in ("checked_in", "said_leaving", *MOVEMENTS))
        yield from (("seen_while_missing", scan.id) for scan in scans if _time_of(scan) > report["at"])


def _time_of(scan: Entry) -> str:
    """A change of time records an earlier In or Out again, which is no new scan."""
    return min(scan.data.get("happened_at") or scan.at, scan.at)


def issued_twice(standing: list[Entry]) -> Iterator[Cause]:
    """Another resource has one of its items too, as a note from the server says."""
    for entry in standing:
        if entry.kind == "property_clashed":
            yield "issued_twice", lent_property.clash_cause(entry.data["issue"], entry.data["other_issue"])


def unreviewed(causes: list[Cause], standing: list[Entry]) -> dict[Flag, list[str]]:
    reviews = (entry.data for entry in standing if entry.kind == "reviewed")
    seen = {(review["flag"], cause) for review in reviews for cause in review["causes"]}
    still_open: dict[Flag, list[str]] = {}
    for flag, cause in sorted(set(causes) - seen):
        still_open.setdefault(flag, []).append(cause)
    return {flag: names[:LIST_LIMIT] for flag, names in still_open.items()}
