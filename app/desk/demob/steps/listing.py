"""The steps that move a resource from one release list to the next."""

from typing import Any

from app.desk.common import context
from app.desk.common.declared_form import DeclaredForm
from app.desk.demob.steps.step import Step
from app.rules.core import times
from app.rules.core.record import Resource
from app.rules.demob import travel
from app.rules.resources.progress import keepings_back, release_list
from app.store import clock, records


class DeclareSurplus(Step):
    def find_members(self) -> list[Resource]:
        return [member for member in self.party() if release_list(member["steps"]) is None]


class LiftCritical(Step):
    def data(self, form: DeclaredForm, member: Resource) -> dict[str, Any]:
        return form.given() | {"saw": [kept["id"] for kept in keepings_back(member["steps"])]}


class PutOnList(Step):
    def find_members(self) -> list[Resource]:
        return [member for member in self.party() if release_list(member["steps"]) != "kept_back"]

    def initial(self) -> dict[str, Any]:
        """The time already planned, or the first whole hour that gives the plan's notice."""
        notice = records.plan(context.incident().id)["fields"]["notice_hours"]
        earliest = times.local(times.later(clock.now(), hours=notice + 1.25), context.incident().zone)
        planned = travel.planned_release(self.members[0]["steps"])
        return {"planned_release": planned or times.stamp(earliest.replace(minute=0, second=0, microsecond=0))}


class Approve(Step):
    def find_members(self) -> list[Resource]:
        return [member for member in self.party() if "approval" in member["holds"]]
