"""A check-out as a task list, with the unfinished items first. A team's list covers all its members."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from app.desk.common import context
from app.desk.common.formatting import at_home, few_names, when
from app.desk.demob import steps
from app.desk.demob.steps.leaving import CheckOutNow, SignAhead, reach
from app.rules.core.names import Hold, KindName, unit_hold
from app.rules.core.record import AT_THE_INCIDENT, GONE, Resource, Step, first, last, name_of
from app.rules.core.roles import unit_label
from app.rules.demob import clearances, holds, inspection, lent_property, sign_offs, teamwork, travel, waivers
from app.rules.demob.step_labels import AT_WORK, CLEARED, REMEDIES, STEPS
from app.rules.engine.kinds import KINDS
from app.rules.resources import defects, progress
from app.rules.resources.headcount import Teams, is_one_person
from app.rules.resources.resource_kinds import is_vehicle
from app.rules.resources.shifts import may_be_on_shift, on_shift
from app.rules.resources.timeline import Timelines
from app.rules.resources.wording import hold_words
from app.store import clock, gate_settings

# The steps of a check-out that matter at the gate too.
_OF_DANGERS: tuple[KindName, ...] = ("kept_back", "no_longer_critical", "inspected")
_NAMED = 6


@dataclass
class Task:
    hold: Hold
    held: list[Resource]
    reasons: list[str]

    @property
    def unit(self) -> str:
        return self.hold.partition(":")[2]

    @property
    def remedy(self) -> tuple[str, str] | None:
        """The step that clears it and its button's label, if this account may take one."""
        return next((pair for pair in REMEDIES[self.hold.partition(":")[0]] if may_take(pair[0], self.unit)), None)


@dataclass
class CheckOut:
    members: list[Resource]
    tasks: list[Task]
    done: list[tuple[str, Step]]
    may_sign_ahead: bool = False
    is_signed_ahead: bool = False
    # What has lapsed, why, and the step that gave it.
    lapsed: list[tuple[str, str, Step]] = field(default_factory=list)

    @property
    def clear(self) -> bool:
        return bool(self.members) and not self.tasks

    @property
    def mine(self) -> list[str]:
        """The units that are still to sign, of this account's. Demobilization is offered the release instead."""
        units = (task.unit for task in self.tasks if task.hold.startswith("signoff:"))
        return [] if may_take("released") else [unit for unit in units if may_take("signed_off", unit)]

    @property
    def suggestion(self) -> str:
        if not any(task.hold in ("rest", "arrival") for task in self.tasks):
            return ""
        earliest = holds.earliest_for_all([member["steps"] for member in self.members], clock.now())
        if earliest:
            return f"Earliest departure: {when(earliest)}"
        if all(travel.itinerary(member["steps"]).get("overnight") for member in self.members):
            return "One night's stop is not enough. Give an estimated arrival that allows for more."
        return "No departure gets it home in time. It needs an overnight stop."


def may_take(step: str, unit: str = "") -> bool:
    roles = context.account().roles
    return KINDS[steps.kind_of(step)].may_write(roles, {"unit": unit}) and (step != "property_settled" or unit in roles)


def of(teams: Teams, resource: Resource) -> CheckOut:
    members = teamwork.party(teams, [resource["id"]])
    still = list(dict.fromkeys(hold for member in members for hold in member["holds"]))
    # "A team member is not ready" adds nothing to a list that already shows what holds that member.
    still = [hold for hold in still if hold != "team"] or still
    tasks = [_task(hold, [member for member in members if hold in member["holds"]]) for hold in still]
    if still == ["team"]:
        tasks[0].reasons = _not_ready(teamwork.party(teams, [teamwork.head(teams, resource)["id"]]))
    done = [(words, step) for hold, words, step in _cleared(members or [resource]) if hold not in still]
    signed = [clearances.signed_ahead(member["steps"], clock.now()) for member in members]
    is_signed_ahead = bool(signed) and all(signed)
    if is_signed_ahead and signed[-1]:
        done.append(("Signed ahead: the scan out is the departure", signed[-1]))
    may_sign_ahead = bool(members and SignAhead("release_signed", teams, [resource], "").members)
    return CheckOut(members, tasks, done, may_sign_ahead, is_signed_ahead, _lapsed(members or [resource]))


def is_by_ics221(teams: Teams, resource: Resource) -> bool:
    """Whether it leaves, or has left, by ICS 221. Where people leave at the gate, one that has the form still does."""
    if progress.release(resource["steps"]):
        return True
    if progress.left_at_the_gate(resource["steps"]):
        return False
    if context.leaves_by_ics221():
        return True
    return any(first(member["steps"], "checkout_opened") for member in teamwork.party(teams, [resource["id"]]))


def dangers(teams: Teams, resource: Resource) -> CheckOut:
    """The task list of one that leaves at the gate. A danger stays on it after the resource has gone."""
    members = list(teamwork.convoy(teams, resource))
    held: dict[Hold, list[Resource]] = {}
    for member in members:
        for hold in dangers_of(member):
            held.setdefault(hold, []).append(member)
    return CheckOut(members, [_task(hold, those) for hold, those in held.items()], [])


def dangers_of(resource: Resource) -> list[Hold]:
    """Lists what must be settled before it leaves at the gate, or was not."""
    if progress.left_at_the_gate(resource["steps"]):
        return resource["holds"]
    must_pass = "release" in gate_settings.inspections(context.incident().id)
    return holds.dangers(resource["fields"], resource["steps"], must_pass)


def may_check_out_now(teams: Teams, resource: Resource) -> bool:
    return may_take("checked_out") and bool(CheckOutNow("released", teams, [resource], "").members)


def more_steps(teams: Teams, resource: Resource) -> list[tuple[str, str, str]]:
    """The steps that no task asks for, as far as this account's roles allow: each with its unit and label."""
    here, on = resource["stage"] not in GONE, progress.release_list(resource["steps"])
    opened, road = first(resource["steps"], "checkout_opened"), progress.is_on_the_road(resource)
    has_come = resource["presence"] in AT_THE_INCIDENT
    by_ics221 = is_by_ics221(teams, resource)
    held = resource["holds"] if by_ics221 else dangers_of(resource)
    is_on_shift = Timelines(teams.every.values()).on_shift_since(resource) is not None
    applies = {
        "shift_ended" if is_on_shift else "shift_started": here and has_come,
        "missing": is_one_person(resource["fields"]) and not progress.missing_report(resource["steps"]),
        "shift_worked": True,
        "activity_noted": True,
        "declared_surplus": here and not on,
        "kept_back": here and on != "kept_back",
        "no_longer_critical": here and on == "kept_back",
        "listed": here and on != "kept_back" and not opened,
        "checkout_opened": here and opened,
        "inspected": is_vehicle(resource["fields"]) and "inspection" not in held,
        "repair_noted": defects.open_failures(resource["steps"]),
        "release_asked": here and by_ics221 and not on and not first(resource["steps"], "release_asked"),
        "travel_planned": here or road,
        "reassigned": here or road,
        "split": here and teamwork.head(teams, resource) is not resource,
        "waived": here and opened,
        "rating_asked": here and not first(resource["steps"], "rating_asked"),
        "rated": True,
        "left": here and any(member["holds"] for member in teamwork.party(teams, [resource["id"]])),
        **dict.fromkeys(("home_notified", "road_check_in", "delayed"), road),
    }
    offers = [
        (step, "", "Change ICS 221" if step == "checkout_opened" else STEPS[step][0])
        for step in applies
        if applies[step] and (by_ics221 or step in AT_WORK or step in _OF_DANGERS)
    ]
    if here:
        offers += [
            ("property_issued", unit, f"Issue {unit_label(unit)} property") for unit in ("supply", "communications")
        ]
    return [offer for offer in offers if may_take(*offer[:2])]


def _task(hold: Hold, held: list[Resource]) -> Task:
    # Its button is for the first, so one with something wrong goes before one that only waits.
    held = sorted(held, key=lambda member: not _reason(hold, member)) if hold == "inspection" else held
    return Task(hold, held, list(dict.fromkeys(filter(None, (_reason(hold, member) for member in held)))))


def _not_ready(team: list[Resource]) -> list[str]:
    """Names those whom a team waits for, by what holds them."""
    held: dict[str, list[str]] = {}
    for member in team:
        for hold in member["holds"]:
            if hold != "team":
                held.setdefault(_in_brief(hold, member), []).append(name_of(member))
    return [f"{few_names(names, _NAMED)}: {words}" for words, names in held.items()]


def _in_brief(hold: Hold, member: Resource) -> str:
    if hold == "inspection" and (failed := inspection.failure_words(member["steps"])):
        return f"Failed {failed}. {repair_words(member['steps'])}".strip()
    return hold_words(hold)[0]


def repair_words(steps: list[Step]) -> str:
    """Says how the repair of a vehicle that has failed stands; empty if none is noted."""
    repairs = defects.repairs(steps)
    if not repairs:
        return ""
    if repairs[-1]["data"].get("finished"):
        return "Repaired, and waits to be inspected again."
    ready = defects.ready_at(steps)
    return f"In repair, due {when(ready)}." if ready else "In repair."


def _reason(hold: Hold, member: Resource) -> str:
    taken, (name, _, unit) = member["steps"], hold.partition(":")
    if name == "missing" and (report := progress.missing_report(taken)):
        return f"{name_of(member)}, by {report['data'].get('first_by', report['by'])} at {when(report['at'])}"
    if name == "inspection" and (failed := inspection.failure_words(taken)):
        return f"{name_of(member)} failed: {failed}. {repair_words(taken)}".strip()
    if name == "signoff" and (refusal := sign_offs.refusals(taken).get(unit)):
        return f"Refused for {name_of(member)}: {refusal['data']['reason']}"
    if name == "critical":
        return "; ".join(kept["data"]["reason"] for kept in progress.keepings_back(taken))
    if name == "property":
        return ", ".join(
            lent_property.item_words(out) for out in lent_property.property_out(taken) if out["data"]["unit"] == unit
        )
    if name == "arrival":
        return f"Leaving now: home {at_home(travel.arrival(taken, clock.now()), taken)}"
    if name == "rest" and on_shift(taken):
        return "Still on shift"
    if name == "rest" and may_be_on_shift(taken):
        return "The Out is self-reported, and counts once it is confirmed"
    return f"Rested at {when(travel.rested_at(taken))}" if name == "rest" else ""


def _cleared(members: list[Resource]) -> Iterator[tuple[Hold, str, Step]]:
    """Yields each hold that has been cleared for any of them, with its words and the step that stands."""
    found: dict[Hold, tuple[str, Step]] = {}
    for member in members:
        taken, now = member["steps"], clock.now()
        for hold, (words, kinds) in CLEARED.items():
            step = holds.release_pass(taken) if hold == "inspection" else last(taken, *kinds)
            if step and not clearances.lapse_of(taken, step, now):
                found[hold] = words, step
        for unit, signature in sign_offs.signatures(taken).items():
            found[unit_hold("signoff", unit)] = f"{unit_label(unit)} signed", signature
        for hold, waiver in clearances.standing(taken, now, "waived").items():
            words = f"Waived: {hold_words(hold)[0]}"
            if hold == "arrival":
                words += f". {reach(waivers.arrival_limit(waiver, taken[: taken.index(waiver)]), taken)}"
            found[hold] = words, waiver
    for hold, (words, step) in found.items():
        yield hold, words, step


def _lapsed(members: list[Resource]) -> list[tuple[str, str, Step]]:
    """Lists each lapse once, with the names of those whom it concerns unless that is all of them."""
    concerned: dict[tuple[str, str], list[tuple[str, Step]]] = {}
    for member in members:
        for each in clearances.lapsed(member["steps"], clock.now()):
            concerned.setdefault((clearances.title(each), each.lapse), []).append((name_of(member), each.step))
    rows = []
    for (title, why), those in concerned.items():
        names = ", ".join(name for name, _ in those)
        rows.append((title, why if len(those) == len(members) else f"{names}: {why}", those[-1][1]))
    return rows
