"""The last steps at the incident: the rating, a waiver, and the release."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from flask import request

from app.desk.common import context, stamp
from app.desk.common.declared_form import Boxes, DeclaredForm
from app.desk.common.formatting import at_home, when
from app.desk.demob.steps.step import Alone, Step
from app.rules.core import times
from app.rules.core.errors import RefusedError
from app.rules.core.field import Field
from app.rules.core.kind import REMARKS
from app.rules.core.names import Hold
from app.rules.core.record import PRESENT, Resource, name_of
from app.rules.core.record import Step as Taken
from app.rules.demob import clearances, plan, teamwork, waivers
from app.rules.demob.holds import LIFTED_BY_TIME, WAIVABLE
from app.rules.demob.ics225_blocks import RATING_FIELDS
from app.rules.engine.kinds import KINDS
from app.rules.resources.headcount import is_one_person
from app.rules.resources.progress import missing_report
from app.rules.resources.wording import hold_words
from app.store import clock, records
from app.store.log import Draft

AWAY = Field("away", "They answered from off site", "yes_no", "Count", hint="Otherwise they are counted as in again.")


class Rate(Alone):
    def fields(self) -> list[Field]:
        """The rater types what they may not read back."""
        return list(RATING_FIELDS)

    def initial(self) -> dict[str, Any]:
        fields, zone = self.members[0]["fields"], context.incident().zone
        return super().initial() | {
            "name": fields.get("name" if is_one_person(fields) else "leader"),
            "position": fields.get("assignment") if is_one_person(fields) else f"Leader, {name_of(self.members[0])}",
            "home_unit": fields.get("home_unit"),
            "from_day": times.show(fields.get("checked_in_at"), zone, "%Y-%m-%d"),
            "to_day": times.show(clock.now(), zone, "%Y-%m-%d"),
        }


class Found(Alone):
    def done(self, drafts: list[Draft]) -> tuple[str, ...]:
        return ("Found",)

    def data(self, form: DeclaredForm, member: Resource) -> dict[str, Any]:
        return form.given() | {"saw": [report["id"] for report in [missing_report(member["steps"])] if report]}

    def find_members(self) -> list[Resource]:
        return [each for each in self.chosen[:1] if missing_report(each["steps"])]

    def fields(self) -> list[Field]:
        return [AWAY] if self.members[0]["presence"] == "off_site" else []


class ReportMissing(Alone):
    def done(self, drafts: list[Draft]) -> tuple[str, ...]:
        return "Reported missing", "warn"

    def fields(self) -> list[Field]:
        return []

    def data(self, form: DeclaredForm, member: Resource) -> dict[str, Any]:
        return {"missing": True}


def reach(limit: waivers.Limit, steps: list[Taken]) -> str:
    """Says how far a waiver of the arrival reaches."""
    if limit.leave_by:
        return f"Good for leaving by {when(limit.leave_by)}"
    return f"Good for getting home by {at_home(limit.home_by, steps)}"


class Waive(Step):
    def inputs(self) -> dict[str, Any]:
        choices: dict[str, str] = {hold: hold_words(hold)[0] for hold in WAIVABLE}
        now = clock.now()
        alone, with_rest = self._reach(["arrival"], now), self._reach(["arrival", "rest"], now)
        if alone:
            choices["arrival"] += f". {alone}"
        if with_rest and with_rest != alone:
            choices["arrival"] += f". With rest waived too: {with_rest}"
        return {"holds": Boxes("Holds to waive", choices=choices)}

    def _reach(self, holds: list[Hold], now: str) -> str:
        """Says how far a waiver of these holds would reach, if that is the same for all whom they hold."""
        reaches = set()
        for member in self.members:
            if {*holds, "travel"}.intersection(member["holds"]):
                reaches.add(reach(waivers.limit_for(member["steps"], holds, now), member["steps"]))
        return reaches.pop() if len(reaches) == 1 else ""

    def data(self, form: DeclaredForm, member: Resource) -> dict[str, Any]:
        if not form.holds.data:
            raise RefusedError("Tick what you are waiving.")
        holds, shown_at = form.holds.data, stamp.drawn_at()
        if waivers.is_outrun(member["steps"], holds, shown_at, clock.now()):
            raise RefusedError(
                "This waiver would now be for a later time than when the page was opened. "
                "Read it again, and waive if it is still right."
            )
        return form.given() | {"holds": holds} | waivers.facts(member["steps"], holds, shown_at)


class Leaving(Step):
    """A step that a team takes together. For one member it asks first: `who` in the address is `all` or `alone`."""

    allows_exceptions = False

    def members_alone(self) -> list[Resource]:
        """Lists those who were chosen without the team that they leave with."""
        chosen = {each["id"] for each in self.party()}
        return [each for each in self.chosen if teamwork.head(self.teams, each)["id"] not in {*chosen, each["id"]}]

    def needs_asking(self) -> bool:
        return request.args.get("who") not in ("all", "alone") and bool(self.members_alone())

    def heads(self) -> list[Resource]:
        """Lists the teams and single resources that leave."""
        if request.args.get("who") == "alone":
            return self.chosen
        return list({head["id"]: head for head in (teamwork.head(self.teams, each) for each in self.chosen)}.values())

    def leaving(self) -> list[Resource]:
        return teamwork.party(self.teams, (each["id"] for each in self.heads()))

    def drafts(self, form: DeclaredForm, members: list[Resource]) -> list[Draft]:
        alone = self.members_alone() if request.args.get("who") == "alone" else []
        splits = [Draft("split", each["id"], {"reason": "Checked out ahead of its team"}) for each in alone]
        return splits + super().drafts(form, members)


class Release(Leaving):
    def find_members(self) -> list[Resource]:
        """All who leave, and only if nothing holds any of them."""
        members = self.leaving()
        self.held = [member for member in members if set(member["holds"]) - {"team"}]
        return [] if self.held else members

    def why_not(self) -> str:
        for member in self.held:
            lapses = {each.hold: each for each in clearances.lapsed(member["steps"], clock.now())}
            for hold in member["holds"]:
                if hold in lapses:
                    lapse = lapses[hold]
                    return f"{name_of(member)} is held. Lapsed: {clearances.title(lapse)}. {lapse.lapse}"
                if hold != "team":
                    return _held_words(member, hold)
        return super().why_not()


class SignAhead(Leaving):
    """Demobilization's signature before the departure, which the scan out at the gate then is."""

    def find_members(self) -> list[Resource]:
        """Those of the team who are not signed for yet, and only if time alone holds any of it."""
        members = self.leaving()
        for member in members:
            if set(member["holds"]) - {*LIFTED_BY_TIME, "team"}:
                return []
        return [member for member in members if not clearances.signed_ahead(member["steps"], clock.now())]


class CheckOutNow(Leaving):
    """A small incident's whole check-out. It clears the approval and the ICS 221, and no other hold."""

    def find_members(self) -> list[Resource]:
        members = self.leaving()
        self.obstacles = list(_obstacles(members))
        return [] if self.obstacles else members

    def why_not(self) -> str:
        return self.obstacles[0] if self.obstacles else super().why_not()

    def fields(self) -> list[Field]:
        return [replace(each, label="Released by") if each.name == "signed_by" else each for each in super().fields()]

    def drafts(self, form: DeclaredForm, members: list[Resource]) -> list[Draft]:
        return [
            *(Draft("release_approved", m["id"], {}) for m in members if "approval" in m["holds"]),
            *(Draft("checkout_opened", m["id"], {"units": []}) for m in members if "checkout" in m["holds"]),
            *super().drafts(form, members),
        ]


def has_no_plan() -> bool:
    return plan.rules_of(records.plan(context.incident().id)) is None


def _obstacles(members: list[Resource]) -> Iterator[str]:
    if not has_no_plan():
        yield "this incident has a demobilization plan, so each check-out follows it."
    approves = KINDS["release_approved"].may_write(context.account().roles, {})
    cleared = {"checkout", "team", *(["approval"] if approves else [])}
    for member in members:
        if member["stage"] not in PRESENT:
            yield f"{name_of(member)} is not checked in."
        yield from (_held_words(member, hold) for hold in member["holds"] if hold not in cleared)


def _held_words(member: Resource, hold: Hold) -> str:
    return f"{name_of(member)} is held. {hold_words(hold)[0]}."


class LeftUnchecked(Step):
    def done(self, drafts: list[Draft]) -> tuple[str, ...]:
        return "Left without checking out", "warn"

    def ticked(self) -> list[Resource]:
        return [member for member in self.members if member in self.chosen or not missing_report(member["steps"])]

    def fields(self) -> list[Field]:
        return [REMARKS]

    def data(self, form: DeclaredForm, member: Resource) -> dict[str, Any]:
        ahead = member in self.chosen and teamwork.head(self.teams, member) not in self.members
        return form.given() | ({"ahead_of_team": True} if ahead else {})
