"""What waits for this account on the way from surplus to release."""

from collections.abc import Iterator

from app.desk.common import context
from app.desk.common.action_item import Need
from app.desk.common.formatting import plural, when
from app.desk.demob.tasks import may_take
from app.rules.core import times
from app.rules.core.roles import unit_label
from app.rules.demob import plan, release_lists, teamwork
from app.rules.demob.clearances import signed_ahead
from app.rules.overview import deadlines
from app.store import gate_settings, records
from app.store.overview_cache import OverviewCache, teams_of

# By release list: the step that those on it wait for, and the words for that.
_NEXT = {
    "surplus": ("listed", "Surplus resources wait for the tentative list", "Put them on it, or keep them back."),
    "tentative": ("release_approved", "The tentative release list waits for approval", "Approve all or part of it."),
    "final": ("checkout_opened", "Approved releases wait for an ICS 221", "Open each, so that units can sign."),
}


def of(survey: OverviewCache) -> Iterator[Need]:
    roles, listed = context.account().roles, survey.sums("list")
    present = records.plan(survey.incident)
    if present["stage"] == "draft" and roles.intersection(plan.missing_signatures(present)):
        need = Need(
            "The Demobilization Plan waits for a signature", "Its rules apply already.", symbol="clipboard-list"
        )
        yield need.at("Read it", "plan.page")
    yield from _ready(survey)
    yield from _requests(survey)
    yield from _of_the_yard(survey)
    for name, (step, what, remedy) in _NEXT.items():
        if listed[name] and may_take(step) and context.leaves_by_ics221():
            yield Need(what, remedy, symbol="clipboard-list").at("See the list", "release_lists.page")
    for unit, lines in sorted(survey.sums("unsigned").items()):
        if unit in roles and not may_take("released"):
            what = f"{plural(lines, 'check-out waits', 'check-outs wait')} for the {unit_label(unit)} to sign"
            need = Need(what, "Nobody on them may leave until then.", symbol="clipboard-list")
            yield need.at("See them", "check_out.page")
    if not context.leaves_by_ics221():
        return
    today = times.local(survey.now, context.incident().zone).date()
    if near := sum(number for day, number in survey.sums("last_day").items() if deadlines.is_near(day, today)):
        need = Need(
            f"{plural(near, 'resource')} near the last work day",
            "Declare them surplus, or change the day.",
            symbol="log-out",
        )
        yield need.at("See them", "master_list.page", show="last_day")


def _ready(cache: OverviewCache) -> Iterator[Need]:
    """Yields each check-out that nothing holds. One that is signed ahead waits only for its scan out."""
    subjects = [subject for (subject,) in cache.ledger.under("nearly_ready")] if may_take("released") else []
    if not subjects:
        return
    teams = teams_of(cache.incident, subjects)
    for subject in subjects:
        party = teamwork.party(teams, [subject])
        is_signed = all(signed_ahead(member["steps"], cache.now) for member in party)
        if party and not is_signed and not any(member["holds"] for member in party):
            need = Need("Ready to release", "Nothing holds it.", teams.by_id[subject])
            yield need.at("Sign and release", "check_out.step", name="released", r=subject)


def _requests(cache: OverviewCache) -> Iterator[Need]:
    subjects = [subject for _, subject in cache.ledger.under("release_asked")] if may_take("declared_surplus") else []
    for resource in records.some_resources(cache.incident, subjects):
        if asked := release_lists.open_request(resource):
            data = asked["data"]
            what = f"Asks to be released at {when(data['wanted_at'])}" if "wanted_at" in data else "Asks to be released"
            need = Need(what, f"{asked['by']}, {when(asked['at'])}. {data.get('reason', '')}".strip(), resource)
            need.at("Declare surplus", "check_out.step", name="declared_surplus", r=resource["id"])
            yield need.at("Keep it back", "check_out.step", name="kept_back", r=resource["id"])


def _of_the_yard(cache: OverviewCache) -> Iterator[Need]:
    queues, inspects = cache.sums("yard"), may_take("inspected")
    if queues["repair"] and (inspects or may_take("released")):
        what = f"{plural(queues['repair'], 'vehicle has', 'vehicles have')} failed a safety item"
        yield Need(what, "Each is out of service until it passes.", symbol="truck").at("See them", "yard.page")
    waiting = {"a release": queues["release"]}
    if "arrival" in gate_settings.inspections(cache.incident):
        waiting["an arrival"] = cache.sums("uninspected").total()
    for purpose, number in waiting.items():
        if number and inspects:
            what = f"{plural(number, 'vehicle waits', 'vehicles wait')} for {purpose} inspection"
            yield Need(what, "They are listed by planned release.", symbol="truck").at("See them", "yard.page")
