"""What waits for this account on the way from surplus to release."""

from collections.abc import Iterator

from app.desk.common import context
from app.desk.common.action_item import Need
from app.desk.common.formatting import plural
from app.desk.demob.tasks import may_take
from app.rules.core import times
from app.rules.core.roles import unit_label
from app.rules.demob import plan
from app.rules.overview import deadlines
from app.store import records
from app.store.overview_cache import OverviewCache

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
