"""Everything that needs a person, as one list with the gravest first. Each item has its remedy."""

from collections.abc import Iterator

from app.access import phones
from app.desk import backups, recovery, where
from app.desk.jinja import ago, plural, when
from app.desk.mobilize import needs as ordering
from app.desk.need import Need
from app.desk.tasks import may_take
from app.rules import concerns, roll_call, times
from app.rules.headcount import Teams
from app.rules.progress import release_list
from app.rules.record import PRESENT, Operations, Resource, name_of
from app.rules.road import on_the_road
from app.rules.roll_call_list import everyone_missing
from app.rules.wording import ROAD_ALARMS, flag_words, hold_words, worst_first
from app.store import clock, held, records, restores


def everything(resources: list[Resource], teams: Teams) -> list[Need]:
    operations, now = records.plan(where.incident().id)["operations"], clock.now()
    return [
        *_unaccounted(teams, operations, now),
        *_restored(),
        *_on_the_road(teams, now),
        *_backups(),
        *_flags(resources),
        *ordering.of_orders(teams),
        *_held_and_silent(),
        *_by_the_clock(teams, operations, now),
        *_miscounted(teams),
        *_leaving(teams, now),
        *ordering.of_the_office(teams, now),
    ]


def _unaccounted(teams: Teams, operations: Operations, now: str) -> Iterator[Need]:
    for resource, report in everyone_missing(teams.every.values()):
        need = Need(f"Reported missing at {when(report['at'])}", "Tell Command.", resource, grave=True)
        yield need.at("Found", "roll_calls.answer", subject=resource["id"])
    for call in (call for call in roll_call.calls(operations, now) if call.until is None):
        if missing := roll_call.take(teams, call, operations["racks"]).unaccounted:
            what = f"{plural(missing, 'person', 'people')} unaccounted for"
            remedy = f"The roll call of {call.rack_name or 'everyone'} began at {when(call.started)}."
            yield Need(what, remedy, symbol="users", grave=True).at(
                "Roll call", "roll_calls.page", started=call.started
            )


def _restored() -> Iterator[Need]:
    if (restore := restores.latest()) and not restore.dismissed_by:
        remedy = f"Entries made at the desk after {when(restore.taken)} are gone."
        if awaited := len(recovery.awaited(restore, where.incident().id)):
            remedy += f" {plural(awaited, 'phone is', 'phones are')} still to be heard from."
        need = Need(f"Restored from a backup at {when(restore.restored)}", remedy, symbol="undo-2", grave=True)
        yield need.at("See more", "recovery.page")


def _backups() -> Iterator[Need]:
    safety = backups.safety()
    if safety and safety.failing:
        what = "Backups are failing" if safety.failing == safety.places else "One of the two backups is failing"
        yield Need(what, safety.failing[0].failure, symbol="package").at("Backups", "backups.page")
    elif safety and safety.stale:
        remedy = f"The last was taken {ago(safety.stale[0].taken)}. Take one now, and see what it says."
        yield Need("A backup is overdue", remedy, symbol="package").at("Backups", "backups.page")


def _on_the_road(teams: Teams, now: str) -> Iterator[Need]:
    for traveler in on_the_road(teams, now):
        if traveler.alarm:
            what, remedy = ROAD_ALARMS[traveler.alarm]
            what += f", due {when(traveler.eta)}" if traveler.eta else ""
            yield Need(what, remedy, traveler.resource, grave=True).at("On the road", "road.page")


def _flags(resources: list[Resource]) -> Iterator[Need]:
    for resource, flag in worst_first(resources):
        what, remedy = flag_words(flag)
        if flag in ("released_with_holds", "held_after_release"):
            holds = dict.fromkeys(cause.partition(" ")[2] for cause in resource["causes"][flag])
            what += ": " + "; ".join(hold_words(hold)[0] for hold in holds)
        need = Need(what, remedy, resource, grave=flag == "unsafe_vehicle_released")
        if flag == "foreign_tag":
            need.at("Trust its server", "issuers.trust", subject=resource["id"])
        yield need.at("Review", "attention.review", subject=resource["id"], flag=flag)


def _held_and_silent() -> Iterator[Need]:
    if count := held.count(where.incident().id):
        remedy = "Kept, but not counted until someone accepts or re-enters it."
        yield Need(f"{plural(count, 'entry', 'entries')} held", remedy, symbol="circle-alert").at(
            "Review", "attention.held_entries"
        )
    if silent := [phone.name for phone in phones.of_incident(where.incident().id) if phone.is_silent()]:
        remedy = f"The counts leave out whatever waits with {', '.join(silent[:5])}{' and others' * (len(silent) > 5)}."
        yield Need(f"{plural(len(silent), 'phone')} not heard from lately", remedy, symbol="cloud-off").at(
            "See phones", "phones.page"
        )


def _by_the_clock(teams: Teams, operations: Operations, now: str) -> Iterator[Need]:
    """A member is listed only if its team is not, for the same reason."""

    def concern(resource: Resource | None) -> str | None:
        if resource and concerns.is_late(resource, now):
            return f"Expected at {when(resource['fields']['expected_at'])}, and not here"
        if resource and concerns.is_not_back(resource, now):
            return "Out of service past its expected return"
        return concerns.fatigue(resource, operations["limits"], now) if resource else None

    for resource in teams.by_id.values():
        if (what := concern(resource)) and what != concern(teams.parent(resource)):
            if resource["stage"] == "expected":
                yield Need(what, "Call the leader or the home unit.", resource).at(
                    "Check in", "check_in.page", subject=resource["id"]
                )
            else:
                remedy = (
                    "Ask when it will be back."
                    if what.startswith("Out")
                    else "Rest it, or mend its shifts if they are wrong."
                )
                yield Need(what, remedy, resource).at("Change status", "board.change", r=resource["id"])


def _miscounted(teams: Teams) -> Iterator[Need]:
    for one, other in teams.namesakes():
        remedy = f"“{name_of(other)}” is listed too, so it may be counted twice. Merge them, or say that they differ."
        yield Need("Likely a duplicate", remedy, one).at(
            "Compare", "duplicates.compare", one=one["id"], other=other["id"]
        )
    if uncounted := teams.count().uncounted:
        need = Need(
            f"{plural(uncounted, 'resource')} with no head count",
            "The people aboard are missing from the total.",
            symbol="users",
        )
        yield need.at("See them", "master_list.page", show="uncounted")


def _leaving(teams: Teams, now: str) -> Iterator[Need]:
    present = [resource for resource in teams.by_id.values() if resource["stage"] in PRESENT]
    if may_take("release_approved") and any(release_list(resource["steps"]) == "tentative" for resource in present):
        need = Need(
            "The tentative release list waits for approval", "Approve all or part of it.", symbol="clipboard-list"
        )
        yield need.at("See the list", "release_lists.page")
    today = times.local(now, where.incident().zone).date()
    if near := sum(concerns.last_day_is_near(resource, today) and not teams.parent(resource) for resource in present):
        need = Need(
            f"{plural(near, 'resource')} near the last work day",
            "Declare them surplus, or change the day.",
            symbol="log-out",
        )
        yield need.at("See them", "master_list.page", show="last_day")
