"""What each resource adds to the overview's figures and lists. `store/overview_cache.py` keeps them added up."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from app.rules.core.record import GONE, PRESENT, Operations, Resource, WorkLimits, name_of
from app.rules.demob import release_lists, teamwork, yard
from app.rules.demob.holds import LIFTED_BY_TIME
from app.rules.overview import deadlines, places
from app.rules.overview.alerts import alerts
from app.rules.overview.index import Key
from app.rules.resources import board, staging
from app.rules.resources.headcount import Teams
from app.rules.resources.namesakes import name_keys
from app.rules.resources.progress import arrival, left_at_the_gate, release_list
from app.rules.resources.resource_kinds import class_of
from app.rules.resources.self_reports import is_self_reported, says_it_left
from app.rules.resources.timeline import Timelines
from app.rules.resources.whereabouts import count_by_rack
from app.rules.roll_call import schedule, tally


@dataclass(frozen=True)
class Terms:
    """All that a share depends on beside its family and the time."""

    limits: WorkLimits
    closed: str | None
    # Those that are open.
    calls: list[tally.Call]
    racks: board.Racks
    # The call that began last, which may have ended.
    latest_call: tally.Call | None = None


def terms(operations: Operations, now: str) -> Terms:
    calls = schedule.latest_calls(operations, now)
    still_open = [call for call in calls if call.until is None]
    return Terms(operations["limits"], operations["closed"], still_open, operations["racks"], next(iter(calls), None))


def of_family(family: list[Resource], under: Terms, now: str) -> Iterator[tuple[str, list[Key], dict[Key, int]]]:
    """Yields each member's id, keys and sums. The first also carries the places that the family mentions."""
    timelines, raised = Timelines(family), defaultdict(list)
    teams = timelines.teams
    for alert in alerts(teams, under.limits, now, under.racks, timelines):
        raised[alert.resource["id"]].append(("alert", alert.topic, alert.rank, alert.resource["id"], alert.what))
    for resource in family:
        keys = [*raised[resource["id"]], *_keys(timelines, resource, under, now), *_of_leaving(teams, resource)]
        if resource is family[0]:
            keys += [("mentions", place, resource["id"]) for place in places.mentioned_by(family)]
        yield resource["id"], keys, _sums(teams, resource, under)


def _keys(timelines: Timelines, resource: Resource, under: Terms, now: str) -> Iterator[Key]:
    subject, stage = resource["id"], resource["stage"]
    if stage == "struck":
        return
    if resource["steps"]:
        yield "latest", max(step["at"] for step in resource["steps"]), subject
    place = board.placed(timelines.teams, resource, under.racks)
    if turn := deadlines.steady_until(resource, under.limits, now, place, timelines):
        yield "due", turn, subject
    if plan := board.planned(resource["steps"]):
        yield "planned", plan["data"]["starts"], subject
    if stage not in GONE:
        for name in name_keys(resource):
            yield "name", name, *arrival(resource)
    if stage in PRESENT and class_of(resource["fields"]) not in ("person", "equipment"):
        yield "carrier", subject, name_of(resource)


def _of_leaving(teams: Teams, resource: Resource) -> Iterator[Key]:
    """A team stands for its members: one that asks for its release, and one that only the time may hold."""
    parent = teams.parent(resource)
    asked = release_lists.open_request(resource)
    if asked and not (parent and release_lists.open_request(parent)):
        yield "release_asked", asked["at"], resource["id"]
    if resource["stage"] == "checking_out" and teamwork.head(teams, resource) is resource:
        holds = {hold for member in teamwork.party(teams, [resource["id"]]) for hold in member["holds"]}
        if holds <= {*LIFTED_BY_TIME, "team"}:
            yield "nearly_ready", resource["id"]


def _sums(teams: Teams, resource: Resource, under: Terms) -> dict[Key, int]:
    sums: dict[Key, int] = {("stage", resource["stage"]): 1}
    count = teams.count([resource])
    sums |= {("count", name): number for name, number in vars(count).items()}
    sums |= staging.overview_sums(teams, resource, under.racks)
    for rack, held in count_by_rack(teams, [resource], under.racks).items():
        sums |= {(f"rack {rack}", name): number for name, number in vars(held).items()}
    if resource["presence"] == "on_site":
        place = resource["fields"].get("location", "")
        sums |= {("place", place): 1, ("people_at", place): count.people}
    if resource["stage"] == "released" and left_at_the_gate(resource["steps"]):
        sums["left_at_the_gate",] = 1
        if resource["presence"] == "gone":
            sums["people_checked_out",] = teams.unnamed(resource)
    if resource["stage"] in PRESENT:
        sums |= {("unsigned", hold[len("signoff:") :]): 1 for hold in resource["holds"] if hold.startswith("signoff:")}
        if listed := release_list(resource["steps"]):
            # Once its ICS 221 is open, an approved release waits for nobody's next step.
            sums["list", listed] = listed == "tentative" or resource["stage"] == "excess"
    sums["self_reported", "all"] = int(is_self_reported(resource))
    sums["self_reported", "leaving"] = int(says_it_left(resource))
    sums |= _of_the_yard(resource)
    if (day := deadlines.last_day(resource)) and not teams.parent(resource):
        sums["last_day", day] = 1
    return sums


def _of_the_yard(resource: Resource) -> dict[Key, int]:
    """These hold whatever inspections the incident asks for."""
    sums: dict[Key, int] = {}
    if queue := yard.queue_of(resource, ()):
        sums["yard", queue] = 1
    if yard.queue_of(resource, ["arrival"]) == "arrival":
        sums["uninspected",] = 1
    return sums
